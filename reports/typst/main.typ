// The page around the blocks. Everything in report.json is data and is never evaluated.
#import "theme.typ": *
#import "blocks.typ": draw-all

#let report = json("report.json")
#set document(title: report.document_title, author: report.organisation)
#set text(font: "Fira Sans", size: 8.5pt, fill: ink, lang: report.language, number-width: "tabular")
#set par(leading: 0.5em, spacing: 0.8em)
#set block(spacing: 0.8em)

#show "Q/Q_BEP": [Q/Q#sub(typographic: false)[BEP]]
#show heading.where(level: 1): it => block(
  above: 1.35em, below: 0.5em, width: 100%, sticky: true,
  inset: (bottom: 0.35em), stroke: (bottom: 0.7pt + accent),
  text(size: 1.12em / 1.4, weight: "semibold", fill: accent, it.body),
)
#show heading.where(level: 2): it => block(
  above: 1.3em, below: 0.6em, sticky: true,
  text(size: 1.06em / 1.2, weight: "semibold", it.body),
)

// Sets a long text smaller, so that it stays inside the page's margin.
#let within(height, size, body) = layout(space => {
  let options = (1, 0.8, 0.65, 0.5, 0.35).map(share => text(size: size * share, body))
  let fitting = options.find(it => measure(it, width: space.width).height <= height)
  if fitting == none { options.last() } else { fitting }
})

#let header = {
  grid(
    columns: (auto, 1fr, auto), align: (horizon, horizon, right + horizon),
    if report.logo_height_mm != none {
      pad(right: 3mm, image("logo.svg", height: report.logo_height_mm * 1mm, alt: report.organisation))
    },
    within(11mm, 10pt, text(weight: "semibold", report.organisation)),
    pad(left: 6mm, {
      text(size: 14pt, weight: "semibold", fill: accent, report.title)
      linebreak()
      text(fill: quiet, report.date)
    }),
  )
  v(2.2mm, weak: true)
  if report.demo_note == none { line(length: 100%, stroke: 1.2pt + accent) } else {
    block(
      width: 100%, fill: amber-tint, inset: 1.3mm, stroke: (top: 1.2pt + accent),
      align(center, text(size: 7.5pt, weight: "semibold", fill: amber, report.demo_note)),
    )
  }
}

#let footer = context {
  set text(size: 7pt, fill: quiet)
  block(width: 100%, stroke: (top: hairline), inset: (top: 1.8mm), grid(
    columns: (1fr, auto), column-gutter: 6mm,
    within(8mm, 7pt, {
      report.footer
      if report.glyph_note != false { linebreak() + report.glyph_note }
    }),
    report.page_number
      .replace("{page}", str(here().page() + report.at("pages_before", default: 0)))
      .replace("{pages}", str(counter(page).final().first())),
  ))
}

#let top = if report.demo_note == none { 27mm } else { 31mm }
#set page(
  paper: "a4", margin: (left: 18mm, right: 14mm, top: top, bottom: 18mm),
  header: header, header-ascent: 4mm, footer: footer, footer-descent: 3mm,
)

#draw-all(report.blocks)
