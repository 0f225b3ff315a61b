//! The nationally set values by name and type. `data/annex.toml` has their figures and clauses.

use super::Annex;
use super::figure::{Figure, FromFigure, Unit, figures};
use crate::input::actions::WindZone;

figures! {
    /// γ_G where the dead load is unfavourable, and where it is favourable.
    pub struct DeadFactors {
        unfavourable: f64 = Partial,
        favourable: f64 = Partial,
    }
}

figures! {
    /// The factors of the combination, the frequent and the quasi-permanent value.
    pub struct Psi {
        psi_0: f64 = Factor,
        psi_1: f64 = Factor,
        psi_2: f64 = Factor,
    }
}

figures! {
    /// The two loads act separately.
    pub struct Maintenance {
        point: f64 = Kilonewton,
        area: f64 = KilonewtonPerSquareMetre,
        with_wind: bool = Flag,
    }
}

figures! {
    /// s_k = base + growth ((A + 140) / 760)², but no less than the least.
    pub struct SnowZone {
        base: f64 = KilonewtonPerSquareMetre,
        growth: f64 = KilonewtonPerSquareMetre,
        least: f64 = KilonewtonPerSquareMetre,
    }
}

figures! {
    /// μ_3 = base + growth h / b, but no more than the most.
    pub struct SnowVault {
        base: f64 = Factor,
        growth: f64 = Factor,
        most: f64 = Factor,
    }
}

figures! {
    /// Without a k of its own, k = 3 / d.
    pub struct SnowOverhang {
        k: Option<f64> = Factor,
        from_altitude: f64 = Metre,
    }
}

figures! {
    pub struct Bounds {
        least: f64 = Factor,
        most: f64 = Factor,
    }
}

figures! {
    pub struct ZoneVelocities {
        zone_1: f64 = MetrePerSecond,
        zone_2: f64 = MetrePerSecond,
        zone_3: f64 = MetrePerSecond,
        zone_4: f64 = MetrePerSecond,
    }
}

figures! {
    pub struct ZonePressures {
        zone_1: f64 = KilonewtonPerSquareMetre,
        zone_2: f64 = KilonewtonPerSquareMetre,
        zone_3: f64 = KilonewtonPerSquareMetre,
        zone_4: f64 = KilonewtonPerSquareMetre,
    }
}

figures! {
    /// The pressure grows by the factor base + A / per.
    pub struct WindAltitude {
        from_altitude: f64 = Metre,
        base: f64 = Factor,
        per: f64 = Metre,
    }
}

figures! {
    /// q_p / q_b is `below` up to z_min, and factor (z / 10 m)^exponent above it.
    pub struct Profile {
        z_min: f64 = Metre,
        below: f64 = Factor,
        factor: f64 = Factor,
        exponent: f64 = Factor,
        factor_over_50m: f64 = Factor,
        exponent_over_50m: f64 = Factor,
    }
}

figures! {
    /// q_p by zone and height; the table has gaps.
    pub struct Simplified {
        zone_1_to_10m: Option<f64> = KilonewtonPerSquareMetre,
        zone_1_to_18m: Option<f64> = KilonewtonPerSquareMetre,
        zone_1_to_25m: Option<f64> = KilonewtonPerSquareMetre,
        zone_2_to_10m: Option<f64> = KilonewtonPerSquareMetre,
        zone_2_to_18m: Option<f64> = KilonewtonPerSquareMetre,
        zone_2_to_25m: Option<f64> = KilonewtonPerSquareMetre,
        zone_3_to_10m: Option<f64> = KilonewtonPerSquareMetre,
        zone_3_to_18m: Option<f64> = KilonewtonPerSquareMetre,
        zone_3_to_25m: Option<f64> = KilonewtonPerSquareMetre,
        zone_4_to_10m: Option<f64> = KilonewtonPerSquareMetre,
        zone_4_to_18m: Option<f64> = KilonewtonPerSquareMetre,
        zone_4_to_25m: Option<f64> = KilonewtonPerSquareMetre,
    }
}

figures! {
    pub struct BothSigns {
        suction: f64 = Factor,
        pressure: f64 = Factor,
    }
}

figures! {
    pub struct InternalPressure {
        pressure: f64 = Factor,
        suction: f64 = Factor,
    }
}

figures! {
    /// c_pe,10 of the side walls, and of the windward and the leeward wall at h/d = 0.25, 1 and 5.
    pub struct Walls {
        a: f64 = Factor,
        b: f64 = Factor,
        c: f64 = Factor,
        d_squat: f64 = Factor,
        d_square: f64 = Factor,
        d_slender: f64 = Factor,
        e_squat: f64 = Factor,
        e_square: f64 = Factor,
        e_slender: f64 = Factor,
    }
}

figures! {
    pub struct Friction {
        smooth: f64 = Factor,
        rough: f64 = Factor,
        ribbed: f64 = Factor,
    }
}

figures! {
    /// For cross-sections, for buckling, and for fracture.
    pub struct SteelFactors {
        m0: f64 = Partial,
        m1: f64 = Partial,
        m2: f64 = Partial,
    }
}

figures! {
    /// λ̄_0 and β.
    pub struct BucklingCurve {
        plateau: f64 = Factor,
        beta: f64 = Factor,
    }
}

figures! {
    pub struct TimberFactors {
        solid: f64 = Partial,
        glulam: f64 = Partial,
    }
}

figures! {
    pub struct BearingFactors {
        solid: f64 = Factor,
        glulam: f64 = Factor,
    }
}

figures! {
    pub struct ByServiceClass {
        class_1: f64 = Partial,
        class_2: f64 = Partial,
        class_3: f64 = Partial,
    }
}

figures! {
    /// A fixed k_cr, or else k_cr f_v,k of solid softwood and of glulam.
    pub struct Cracks {
        k_cr: Option<f64> = Factor,
        solid: Option<f64> = NewtonPerSquareMillimetre,
        glulam: Option<f64> = NewtonPerSquareMillimetre,
    }
}

figures! {
    /// Span over w_inst, w_fin and w_net,fin.
    pub struct TimberDeflection {
        instantaneous: f64 = Factor,
        with_creep: f64 = Factor,
        net: f64 = Factor,
        net_is_quasi_permanent: bool = Flag,
    }
}

impl ZoneVelocities {
    pub fn of(self, zone: WindZone) -> f64 {
        match zone {
            WindZone::One => self.zone_1,
            WindZone::Two => self.zone_2,
            WindZone::Three => self.zone_3,
            WindZone::Four => self.zone_4,
        }
    }
}

impl ZonePressures {
    pub fn of(self, zone: WindZone) -> f64 {
        match zone {
            WindZone::One => self.zone_1,
            WindZone::Two => self.zone_2,
            WindZone::Three => self.zone_3,
            WindZone::Four => self.zone_4,
        }
    }
}

impl Simplified {
    pub fn of(self, zone: WindZone, height: f64) -> Option<f64> {
        let (low, middle, high) = match zone {
            WindZone::One => (self.zone_1_to_10m, self.zone_1_to_18m, self.zone_1_to_25m),
            WindZone::Two => (self.zone_2_to_10m, self.zone_2_to_18m, self.zone_2_to_25m),
            WindZone::Three => (self.zone_3_to_10m, self.zone_3_to_18m, self.zone_3_to_25m),
            WindZone::Four => (self.zone_4_to_10m, self.zone_4_to_18m, self.zone_4_to_25m),
        };
        match height {
            ..=10.0 => low,
            ..=18.0 => middle,
            ..=25.0 => high,
            _ => None,
        }
    }
}

figures! {
    /// f_d = long_term f_k / gamma. This f_k is taken where the input gives none.
    pub struct MasonryFactors {
        f_k: f64 = NewtonPerSquareMillimetre,
        long_term: f64 = Partial,
        gamma: f64 = Partial,
    }
}

/// Gives each value its `Key`, and a method of `Annex` that returns it and notes its use.
macro_rules! national_values {
    (
        groups { $($group:ident = $group_name:ident: $record:ident,)+ }
        singles { $($single:ident = $single_name:ident: $ty:ty = $unit:ident,)+ }
        rules { $($rule:ident = $rule_name:ident,)+ }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Key { $($group,)+ $($single,)+ $($rule,)+ }

        impl Key {
            pub const ALL: &[Self] = &[$(Self::$group,)+ $(Self::$single,)+ $(Self::$rule,)+];

            pub fn word(self) -> &'static str {
                match self {
                    $(Self::$group => stringify!($group_name),)+
                    $(Self::$single => stringify!($single_name),)+
                    $(Self::$rule => stringify!($rule_name),)+
                }
            }

            pub fn figures(self) -> &'static [Figure] {
                match self {
                    $(Self::$group => $record::FIGURES,)+
                    $(Self::$single => &[Figure { name: None, unit: Unit::$unit, may_lack: false }],)+
                    $(Self::$rule)|+ => &[],
                }
            }
        }

        impl Annex {
            $(pub fn $group_name(&self) -> $record {
                $record::from_figures(self.used(Key::$group))
            })+
            $(pub fn $single_name(&self) -> $ty {
                FromFigure::from_figure(self.used(Key::$single)[0])
            })+
        }
    };
}

national_values! {
    groups {
        GammaG = gamma_g: DeadFactors,
        GammaEqu = gamma_equ: DeadFactors,
        PsiSnow = psi_snow: Psi,
        PsiSnowHigh = psi_snow_high: Psi,
        PsiWind = psi_wind: Psi,
        PsiTemperature = psi_temperature: Psi,
        PsiLiveAb = psi_live_ab: Psi,
        PsiLiveCd = psi_live_cd: Psi,
        PsiLiveE = psi_live_e: Psi,
        Maintenance = maintenance: Maintenance,
        SnowZone1 = snow_zone_1: SnowZone,
        SnowZone2 = snow_zone_2: SnowZone,
        SnowZone3 = snow_zone_3: SnowZone,
        SnowVault = snow_vault: SnowVault,
        SnowOverhang = snow_overhang: SnowOverhang,
        SnowStep = snow_step: Bounds,
        SnowParapet = snow_parapet: Bounds,
        WindVelocity = wind_velocity: ZoneVelocities,
        WindPressure = wind_pressure: ZonePressures,
        WindAltitude = wind_altitude: WindAltitude,
        ProfileInland = profile_inland: Profile,
        ProfileCoast = profile_coast: Profile,
        ProfileIsland = profile_island: Profile,
        Profile1 = profile_1: Profile,
        Profile2 = profile_2: Profile,
        Profile3 = profile_3: Profile,
        Profile4 = profile_4: Profile,
        SimplifiedInland = simplified_inland: Simplified,
        SimplifiedCoast = simplified_coast: Simplified,
        SimplifiedIsland = simplified_island: Simplified,
        FlatZoneI = flat_zone_i: BothSigns,
        Walls = walls: Walls,
        InternalPressure = internal_pressure: InternalPressure,
        WindFriction = wind_friction: Friction,
        GammaM = gamma_m: SteelFactors,
        GammaMAccidental = gamma_m_accidental: SteelFactors,
        LtbRolled = ltb_rolled: BucklingCurve,
        GammaTimber = gamma_timber: TimberFactors,
        KModWind = k_mod_wind: ByServiceClass,
        KCr = k_cr: Cracks,
        KC90Supports = k_c90_supports: BearingFactors,
        TimberDeflection = timber_deflection: TimberDeflection,
        Masonry = masonry: MasonryFactors,
    }
    singles {
        GammaQ = gamma_q: f64 = Partial,
        SnowZoneA = snow_zone_a: f64 = Factor,
        SnowExposure = snow_exposure: f64 = Factor,
        SnowAccidental = snow_accidental: f64 = Factor,
        SnowLowObstacle = snow_low_obstacle: f64 = Metre,
        WallASlender = wall_a_slender: f64 = Factor,
        ShaftRoughness = shaft_roughness: f64 = Metre,
        SteelDeflection = steel_deflection: f64 = Factor,
        GammaTimberAccidental = gamma_timber_accidental: f64 = Partial,
        KC90 = k_c90: f64 = Factor,
        GammaTimberJoint = gamma_timber_joint: f64 = Partial,
        SimplifiedFasteners = simplified_fasteners: bool = Flag,
        ColumnCreep = column_creep: bool = Flag,
    }
    rules {
        AccidentalRule = accidental_rule,
        SnowGuardRule = snow_guard_rule,
        LargeRoofRule = large_roof_rule,
        MonopitchRule = monopitch_rule,
        CanopyRule = canopy_rule,
        EdgeRule = edge_rule,
        HippedRule = hipped_rule,
        FoldedRule = folded_rule,
        VaultRule = vault_rule,
        DomeRule = dome_rule,
        SpireRule = spire_rule,
        WallRoofRule = wall_roof_rule,
        ShaftRule = shaft_rule,
        MomentFactorRule = moment_factor_rule,
        ClassWidthRule = class_width_rule,
        AngleRule = angle_rule,
        EffectiveWidthRule = effective_width_rule,
        LinearInteractionRule = linear_interaction_rule,
        ColdCornerRule = cold_corner_rule,
        ImperfectionRule = imperfection_rule,
        BirdsmouthRule = birdsmouth_rule,
        StepJointRule = step_joint_rule,
        TenonRule = tenon_rule,
        FastenerRule = fastener_rule,
        ConnectorRule = connector_rule,
        MasonryRule = masonry_rule,
        BracingRule = bracing_rule,
        VibrationRule = vibration_rule,
        FireRule = fire_rule,
        HollowJointRule = hollow_joint_rule,
        GussetRule = gusset_rule,
        EndPlateRule = end_plate_rule,
        BaseRule = base_rule,
        StayRule = stay_rule,
        SheetingRule = sheeting_rule,
        OldMaterialRule = old_material_rule,
        SteelGradeRule = steel_grade_rule,
    }
}
