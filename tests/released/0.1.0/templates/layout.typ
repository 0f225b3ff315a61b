// Puts the blocks one after the other, or beside a figure that asks for it.
#import "blocks.typ": blocks, drawing, small

#let flow(items, data) = {
  let i = 0
  while i < items.len() {
    let item = items.at(i)
    let beside = item.at("beside", default: 0)
    if beside > 0 {
      let figure = item.figures.first()
      let column = calc.max(figure.width, 34) * 1mm
      let others = items.slice(i + 1, i + 1 + beside)
      let is-long = others.any(other => other.kind == "check" and other.working.lines.len() > 12)
      block(spacing: 3mm, breakable: is-long, grid(
        columns: (1fr, column),
        column-gutter: 4mm,
        flow(others, data + (narrow: column > 60mm)),
        block(breakable: false, width: 100%, align(center, stack(spacing: 1.8mm, drawing(figure), small(figure.caption)))),
      ))
    } else if items.at(i + 1, default: item).kind == "note" and item.kind == "table" and item.rows.len() <= 8 {
      block(sticky: true, spacing: 3mm, (blocks.table)(item, data))
    } else {
      (blocks.at(item.kind))(item, data)
    }
    i += 1 + beside
  }
}
