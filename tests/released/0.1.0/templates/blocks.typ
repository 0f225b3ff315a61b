// How each kind of block looks. All text arrives as values and is never read as markup.
#import "formula.typ": formula

#let ink = rgb("#1a1e24")
#let accent = rgb("#184e8c")
#let muted = rgb("#5b636e")
#let rule = 0.3pt + rgb("#c5cad1")
#let tint = rgb("#eef2f7")
#let tones = (
  ok: (rgb("#1c6b3a"), rgb("#e9f4ec")),
  incomplete: (rgb("#8a5600"), rgb("#fdf3dd")),
  fail: (rgb("#a3201c"), rgb("#fbe8e6")),
  error: (rgb("#a3201c"), rgb("#fbe8e6")),
  removed: (accent, tint),
)

#let small(body) = text(size: 7.5pt, fill: muted, body)
#let shortened(words, most) = {
  let letters = words.replace("\n", " ").clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { letters.join() }
}

// A string, runs that are in turn level and lowered, or a strong text.
#let rich(value) = {
  if type(value) == str { return value }
  if type(value) == array {
    return for (i, run) in value.enumerate() { if calc.odd(i) { sub(run) } else { run } }
  }
  text(weight: "bold", fill: if value.verdict == none { ink } else { tones.at(value.verdict).at(0) }, value.strong)
}

#let letters(value) = if type(value) == str { value.len() } else if type(value) == array { value.join().len() } else { value.strong.len() }

#let banner(verdict, body, sticky: false) = {
  let (dark, light) = tones.at(verdict)
  block(width: 100%, sticky: sticky, fill: light, stroke: (left: 2.5pt + dark), inset: (x: 3.5mm, y: 2.6mm), spacing: 3mm, body)
}

// Short equations share a line.
#let equations(lines, ..more) = par(leading: 0.85em, {
  for line in lines {
    box[#rich(line.symbol) = #formula(line.math)]
    h(6mm, weak: true)
    sym.zws
  }
  more.pos().join()
})

#let drawing(figure) = {
  box(width: figure.width * 1mm, height: figure.height * 1mm, {
    set align(left)
    set text(top-edge: "baseline", bottom-edge: "baseline", kerning: false)
    place(image(bytes(figure.svg), format: "svg", width: figure.width * 1mm, height: figure.height * 1mm))
    for (x, y, angle, size, words) in figure.labels {
      let label = text(size: size * 1mm, words)
      place(dx: x * 1mm, dy: y * 1mm, if angle == 0 { label } else { rotate(angle * 1deg, origin: top + left, label) })
    }
  })
}

#let grid-table(heads, numeric, cells, widths, folds: ()) = {
  set text(size: if heads.len() > 11 { 7pt } else { 7.8pt })
  let rows = cells.chunks(heads.len())
  // An empty last column ties the first two and the last three rows together, so that none is left alone on a page.
  let tie(i) = if rows.len() <= 8 or (1 < i and i < rows.len() - 3) { ([],) } else if i in (0, rows.len() - 3) {
    (table.cell(rowspan: if i == 0 { 2 } else { 3 }, breakable: false)[],)
  } else { () }
  block(spacing: 3mm, breakable: rows.len() > 8, table(
    columns: widths + (0pt,),
    align: numeric.map(is-number => if is-number { right } else { left }) + (left,),
    inset: (x: if heads.len() > 11 { 0.9mm } else { 1.6mm }, y: 1.05mm),
    stroke: (x, _) => (left: if x in folds { 0.8pt + muted }, y: rule),
    fill: (_, y) => if y == 0 { tint },
    table.header(..heads, []),
    ..rows.enumerate().map(((i, row)) => row + tie(i)).flatten(),
  ))
}

#let blocks = (
  cover: (it, _) => page(header: none, footer: none, margin: (left: 25mm, right: 20mm, y: 25mm), {
    block(height: 24mm, width: 100%, if it.logo != none { layout(room => {
      // A wide logo is scaled to the page, not cropped.
      let tall = image(it.logo, height: 22mm)
      align(right, if measure(tall).width > room.width { image(it.logo, width: room.width) } else { tall })
    }) })
    v(24mm)
    text(size: 15pt, fill: accent, it.kicker)
    block(above: 5mm, below: 7mm, text(size: 25pt, weight: "bold", it.title))
    line(length: 100%, stroke: 1.2pt + accent)
    v(4mm)
    grid(columns: (42mm, 1fr), row-gutter: 4.2mm, ..it.facts.map(((key, value)) => (text(size: 10pt, fill: muted, rich(key)), text(size: 10pt, rich(value)))).flatten())
    v(8mm)
    banner(it.verdict, text(size: 10pt, weight: "bold", fill: tones.at(it.verdict).at(0), it.status))
    v(1fr)
    align(right, rect(width: 85mm, height: 52mm, stroke: 0.5pt + muted, inset: 2.5mm, align(left, small(it.stamp))))
  }),
  contents: (it, data) => {
    block(below: 3.2mm, text(size: 12pt, weight: "bold", fill: accent, it.title))
    context {
      let own = query(heading.where(level: 1)).map(found => ([], found.body, [], [#data.page_prefix#found.location().page()]))
      grid-table(it.heads.map(strong), (false, false, false, true), own.flatten() + it.rows.map(row => row.map(rich)).flatten(), (auto, 1fr, auto, auto))
    }
  },
  title: (it, _) => {
    text(size: 10pt, fill: accent, it.kicker)
    block(above: 2.5mm, below: 4.5mm, text(size: 17pt, weight: "bold", it.title))
    banner(it.verdict)[#text(weight: "bold", fill: tones.at(it.verdict).at(0), it.status) #h(2mm) #rich(it.detail)]
  },
  heading: (it, _) => heading(level: it.level, it.text),
  paragraph: (it, _) => text(size: 8.5pt, par(rich(it.text))),
  lead: (it, _) => block(sticky: true, spacing: 2.2mm, text(size: 8.5pt, rich(it.text))),
  note: (it, _) => block(above: 2mm, small(rich(it.text))),
  list: (it, _) => text(size: 8.5pt, list(spacing: 0.75em, ..it.items.map(item => [#rich(item)]))),
  alert: (it, _) => banner(it.verdict, sticky: it.items.len() == 0, {
    text(weight: "bold", fill: tones.at(it.verdict).at(0), it.title)
    if it.items.len() > 0 { text(size: 8.5pt, list(..it.items.map(item => [#rich(item)]))) }
  }),
  facts: (it, data) => block(spacing: 4mm, breakable: false, text(size: 8pt, grid(
    columns: (auto, 1fr) * if data.at("narrow", default: false) { 1 } else { 2 },
    inset: (right: 4mm, y: 1.2mm),
    stroke: (bottom: rule),
    ..it.rows.map(((key, value)) => (text(fill: muted, rich(key)), rich(value))).flatten(),
  ))),
  table: (it, _) => {
    let head(column) = {
      text(weight: "bold", rich(column.head))
      if column.unit != "" { linebreak() + text(fill: muted, column.unit) }
    }
    let numeric = it.columns.map(column => column.numeric)
    let longest(i) = if numeric.at(i) { 0 } else { calc.max(0, ..it.rows.map(row => letters(row.at(i)))) }
    // A rule parts the runs of a table that stand side by side.
    let folds = range(1, numeric.len()).filter(i => it.columns.at(i) == it.columns.at(0))
    let run = folds.at(0, default: numeric.len())
    let lengths = range(run).map(i => calc.max(..range(i, numeric.len(), step: run).map(longest)))
    // The spare width goes to long texts, else to the figures, else to the longest text.
    let widths = if lengths.any(length => length > 26) {
      lengths.map(length => if length > 26 { calc.min(length, 60) * 1fr } else { auto })
    } else if 2 * numeric.filter(n => n).len() >= numeric.len() {
      numeric.slice(0, run).map(is-number => if is-number { 1fr } else { auto })
    } else { lengths.map(length => if length == calc.max(..lengths) { 1fr } else { auto }) }
    let widths = range(numeric.len()).map(i => widths.at(calc.rem(i, run)))
    grid-table(it.columns.map(head), numeric, it.rows.map(row => row.map(rich)).flatten(), widths, folds: folds)
  },
  figures: (it, _) => for row in it.figures.chunks(it.columns) {
    block(spacing: 3.5mm, breakable: false, grid(
      columns: (1fr,) * it.columns,
      column-gutter: 4mm,
      row-gutter: 1.8mm,
      ..row.map(figure => grid.cell(y: 0, align: center + bottom, drawing(figure))),
      ..row.map(figure => grid.cell(y: 1, align: center, small(figure.caption))),
    ))
  },
  steps: (it, _) => block(spacing: 3mm, text(size: 8pt, grid(
    columns: (45mm, 1fr, 31mm),
    inset: (right: 2mm, y: 1.5mm),
    stroke: (y: rule),
    ..it.steps.map(step => (rich(step.what), equations(step.lines), text(size: 7pt, fill: muted, rich(step.source))).map(cell => grid.cell(breakable: false, cell))).flatten(),
  ))),
  check: (it, _) => block(width: 100%, spacing: 3.2mm, breakable: it.working.lines.len() > 14, stroke: (left: 0.9pt + rgb("#c5cad1")), inset: (left: 3mm, y: 0.6mm), {
    set text(size: 8pt)
    set par(spacing: 0.85em)
    block(sticky: true, grid(columns: (1fr, auto), column-gutter: 4mm, [*#it.title* #h(1.5mm) #rich(it.place)], small(rich(it.working.source))))
    equations(it.working.lines, box(rich(it.result)))
  }),
  signatures: (it, _) => block(above: 26mm, breakable: false, grid(
    columns: (1fr,) * it.fields.len(),
    column-gutter: 14mm,
    ..it.fields.map(((role, name)) => block(width: 100%, stroke: (top: 0.5pt + ink), inset: (top: 2mm))[#small(role) \ #name]),
  )),
)
