// The page of every report and of a submission's own parts. `blocks.typ` draws the content.
#import "blocks.typ": *
#import "layout.typ": flow
#let data = json("data.json")
// The program varies this by some mm, so that the last page does not hold only a few lines.
#let shorter = json("shorter.json") * 1mm

#set document(title: data.title, author: if data.author == "" { () } else { data.author })
#set text(font: "Noto Sans", size: 9pt, fill: ink, lang: data.language, hyphenate: false)
#set par(leading: 0.6em, spacing: 0.9em, linebreaks: "simple")
#set sub(typographic: false, size: 0.74em, baseline: 0.22em)
#set smartquote(enabled: false)

#set page(
  paper: "a4",
  margin: (left: 25mm, right: 15mm, top: 27mm, bottom: 19mm + shorter),
  footer-descent: 7mm + shorter,
  header-ascent: 5mm,
  header: block(stroke: (bottom: 0.6pt + accent), inset: (bottom: 2mm), grid(
    columns: (1fr, auto),
    column-gutter: 6mm,
    row-gutter: 1.6mm,
    align: (left, right),
    small(shortened(data.project, 105)), small(data.job),
    text(size: 8.5pt, weight: "bold", shortened(data.part, 80)),
    text(size: 8.5pt, weight: "bold")[#data.page_word #data.page_prefix#context here().page()],
  )),
  footer: small[#data.foot.at(0) #h(1fr) #data.foot.at(1)],
)

#show heading.where(level: 1): it => block(above: 5mm, below: 2.6mm, sticky: true, text(size: 11pt, fill: accent, it.body))
#show heading.where(level: 2): it => block(above: 4mm, below: 2.2mm, sticky: true, text(size: 9.5pt, it.body))
#show heading.where(level: 3): it => block(above: 3mm, below: 1.8mm, sticky: true, text(size: 8.5pt, it.body))

#flow(data.blocks, data)
#metadata("end")
