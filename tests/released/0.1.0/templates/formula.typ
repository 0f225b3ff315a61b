// Formulas with fractions and roots, in the report's own font.

#let thin = 0.4pt

// The sign of a root, as high as one line or as a fraction.
#let radical(tall) = {
  let (above, below) = if tall { (1.68em, 0.85em) } else { (0.98em, 0.18em) }
  box(width: 0.6em, height: 0.7em, place(top + left, dy: 0.7em - above, curve(
    stroke: (thickness: thin, join: "round"),
    curve.move((0em, 0.65 * (above + below))),
    curve.line((0.14em, 0.58 * (above + below))),
    curve.line((0.34em, above + below)),
    curve.line((0.6em, 0em)),
  )))
}

#let bracket(sign) = text(size: 2.1em, baseline: 0.13em, top-edge: 0.4em, bottom-edge: "baseline", stroke: 0.35pt + white, sign)

#let formula(pieces) = for piece in pieces {
  if type(piece) == str {
    piece
  } else if "sub" in piece {
    sub(piece.sub)
  } else if "over" in piece {
    box(baseline: (at: horizon, shift: -0.34em), inset: (x: 0.12em), grid(
      align: center,
      inset: (x: 0.1em),
      grid.cell(inset: (bottom: 0.38em), formula(piece.over)),
      grid.hline(stroke: thin),
      grid.cell(inset: (top: 0.3em, bottom: 0.08em), formula(piece.under)),
    ))
  } else if "root" in piece {
    radical(piece.tall)
    sym.wj
    box(stroke: (top: thin), inset: (top: 0.25em, x: 0.1em), formula(piece.root))
  } else if "group" in piece {
    bracket("(") + formula(piece.group) + bracket(")")
  } else {
    super(typographic: false, size: 0.74em, formula(piece.sup))
  }
}
