//! Tells the program's files from a user's by their content, since a checkout has no ledger.

use super::hash::digest;
use super::{ASSESSMENT, OVERVIEW, PLAN, REPORT, RESERVES, STATICS, SUMMARY};
use crate::report::{building, overview, reserve, summary, tables};
use std::io::Read;
use std::path::Path;

/// How the tables of every release begin.
const HEADERS: [(&str, &str); 20] = [
    ("nodes.csv", "node,x_m,y_m,z_m"),
    ("members.csv", "member,from,to,kind,group,section,length_m"),
    ("loads.csv", "case,node,Fx_kN,Fy_kN,Fz_kN"),
    ("reactions.csv", "case,node,Fx_kN,Fy_kN,Fz_kN,Mx_kNm,My_kNm,Mz_kNm"),
    ("displacements.csv", "case,node,ux_mm,uy_mm,uz_mm"),
    ("forces.csv", "case,member,x_m,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm"),
    ("envelope.csv", "member,N_min_kN,N_min_combination,N_max_kN,N_max_combination"),
    ("checks.csv", "member,group,section,check,combination,demand,capacity,unit,utilisation,status"),
    ("quantities.csv", "group,section,count,length_m,mass_kg"),
    ("restraints.csv", "node,member,x_m,length_m,height,holds,origin,source"),
    ("second-order.csv", "combination,imperfection,member,x_m"),
    ("second-order-reactions.csv", "combination,imperfection,node,Fx_kN"),
    ("unchecked.csv", "reason"),
    ("details.csv", "detail,kind,nodes,status,build"),
    ("inputs.csv", "key,value,unit"),
    ("stations.csv", "case,member,x_m,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm,ux_mm"),
    (building::BALANCE, building::BALANCE_HEADER),
    (building::PARTS, building::PARTS_HEADER),
    (RESERVES, reserve::HEADER),
    (SUMMARY, summary::HEADER),
];

/// The overview and the sheets of format 1 do not name the program; these are their marks.
const FIRST_OVERVIEW: [&str; 2] =
    ["content=\"default-src 'none'; style-src 'unsafe-inline'\"", "href=\"summary.csv\""];
const FIRST_SHEETS: [&str; 2] = ["/GTS_PDFXVersion", "D:19700101"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Program,
    /// The program wrote it, but someone has since signed, edited or replaced it.
    Changed,
    User,
}

pub fn is_table(file: &str) -> bool {
    tables::NAMES.contains(&file)
}

pub fn is_document(file: &str) -> bool {
    [REPORT, PLAN, STATICS, ASSESSMENT].contains(&file)
}

fn count(bytes: &[u8], text: &str) -> usize {
    bytes.windows(text.len()).filter(|window| *window == text.as_bytes()).count()
}

fn has_header(file: &str, bytes: &[u8]) -> bool {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let rest = HEADERS
        .iter()
        .find(|(name, _)| *name == file)
        .and_then(|(_, header)| bytes.strip_prefix(header.as_bytes()));
    matches!(rest, Some([b',' | b'\r' | b'\n', ..]))
}

fn looks_written_here(file: &str, bytes: &[u8]) -> bool {
    let has_all = |marks: &[&str]| marks.iter().all(|mark| count(bytes, mark) > 0);
    if is_document(file) {
        // A signature or a comment is appended with an end mark of its own.
        count(bytes, "%%EOF") == 1
            && (has_all(&["/Creator(tragwerk "]) || (file == PLAN && has_all(&FIRST_SHEETS)))
    } else if file == building::DXF {
        String::from_utf8_lossy(&bytes[..bytes.len().min(64)])
            .replace('\r', "")
            .starts_with(building::DXF_MARK)
    } else if file == OVERVIEW {
        has_all(&[overview::MARK]) || has_all(&FIRST_OVERVIEW)
    } else {
        has_header(file, bytes)
    }
}

/// What a power cut leaves: nothing, zeros, or a PDF without its end.
fn is_damaged(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0) || (bytes.starts_with(b"%PDF-") && count(bytes, "%%EOF") == 0)
}

/// `listed` is the hash in the ledger, which is empty where the ledger does not know it.
pub fn owner(file: &str, bytes: &[u8], listed: Option<&str>) -> Owner {
    match listed {
        // Git replaces tables with those of other commits, but a PDF changes only by hand.
        None | Some("") if looks_written_here(file, bytes) => Owner::Program,
        Some(_) if !is_document(file) && looks_written_here(file, bytes) => Owner::Program,
        Some(hash) if hash == digest([bytes]) || is_damaged(bytes) => Owner::Program,
        Some(_) => Owner::Changed,
        None => Owner::User,
    }
}

/// Whether a file exists and is the program's by its content alone.
pub fn is_result(folder: &Path, file: &str) -> bool {
    let (path, mut bytes) = (folder.join(file), Vec::new());
    let enough = if file.ends_with(".csv") { 256 } else { u64::MAX };
    path.is_file()
        && std::fs::File::open(path).and_then(|open| open.take(enough).read_to_end(&mut bytes)).is_ok()
        && looks_written_here(file, &bytes)
}

#[cfg(test)]
#[test]
fn every_table_has_its_header() {
    assert!(tables::NAMES.iter().all(|name| HEADERS.iter().any(|(known, _)| known == name)));
}
