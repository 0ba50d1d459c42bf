// One function for each class in reports/blocks.py.
#import "theme.typ": *
#import "equations.typ": equation

#let title(it) = block(above: 1.3em, below: 1em, sticky: true, {
  text(size: if it.text.len() > 90 { 1.2em } else { 1.75em }, weight: "semibold", it.text)
  if it.detail != "" { block(above: 0.7em, text(size: 1.08em, fill: quiet, it.detail)) }
})

#let paragraph(it, sticky: false) = block(
  inset: (top: 0.55em, bottom: 0.35em), spacing: 0.45em, sticky: sticky,
  if it.quiet { text(fill: quiet, size: 0.92em, it.text) } else { it.text },
)

#let bullets(it) = {
  let items = list(spacing: 0.6em, tight: false, ..it.items)
  if it.alert {
    block(width: 100%, fill: amber-tint, stroke: (left: 1.5pt + amber), inset: 0.65em, items)
  } else { items }
}

#let warnings(it) = block(width: 100%, inset: (top: 0.3em), table(
  columns: (auto, 1fr), inset: cell-inset + (right: 1em), row-gutter: 0.15em,
  stroke: (x, y) => if x == 0 { (left: 1.5pt + severity-colours.at(it.grades.at(y).first()).ink) },
  fill: (_, y) => severity-colours.at(it.grades.at(y).first()).tint,
  ..it.grades.zip(it.items).map((((severity, name), message)) => (
    text(weight: "semibold", fill: severity-colours.at(severity).ink, name), message,
  )).flatten(),
))

#let figures(it) = block(breakable: false, grid(
  columns: it.items.map(_ => 1fr), column-gutter: 1.2mm, fill: tint, inset: 0.7em,
  ..it.items.map(((label, value, unit)) => {
    text(size: 0.9em, fill: quiet, label)
    block(above: 0.6em)[#text(size: 1.6em, weight: "semibold", fill: accent, value) #unit]
  }),
))

#let facts(it) = table(
  columns: (label-width, 1fr), inset: cell-inset, stroke: (bottom: hairline, rest: none),
  ..it.rows.map(((label, value)) => (text(fill: quiet, label), value)).flatten(),
)

#let blanks(it) = table(
  columns: (label-width, 1fr), rows: 6.2mm, align: bottom, inset: cell-inset,
  stroke: (x, _) => if x == 1 { (bottom: 0.5pt + quiet) },
  ..it.labels.map(label => (text(fill: quiet, label), [])).flatten(),
)

#let identification(it) = stack(..it.rows.map(row => table(
  columns: row.map(((_, value)) => calc.clamp(value.len(), 12, 90) * 1fr),
  inset: 0.5em, stroke: hairline,
  ..row.map(((label, value)) => {
    text(size: 0.82em, fill: quiet, label)
    block(above: 0.45em, text(size: if value.len() > 120 { 0.8em } else { 1em }, value))
  }),
)))

#let data-table(it, sticky: false) = {
  let kinds = it.columns.clusters()
  set table.cell(breakable: false)
  let long = it.rows.len() > 8
  block(breakable: long, sticky: sticky and not long, width: 100%, inset: (top: 0.3em), table(
    columns: kinds.map(kind => (w: 1fr, W: 2fr, R: 0.7fr, r: auto).at(kind)),
    align: (x, y) => (if lower(kinds.at(x)) == "r" { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: cell-inset, stroke: (bottom: hairline, rest: none),
    fill: (_, y) => if y - 1 == it.highlight { tint },
    table.header(..it.head.map(label => text(size: 0.9em, fill: quiet, label))),
    ..it.rows.enumerate().map(((y, row)) => row.map(cell => {
      text(weight: if y == it.highlight { "semibold" } else { "regular" }, cell)
    })).flatten(),
  ))
}

#let checks(it) = table(
  columns: (auto, auto, 1fr), inset: cell-inset + (right: 1em), stroke: (bottom: hairline, rest: none),
  ..it.items.map(check => (
    text(fill: quiet, check.name),
    text(weight: "semibold", fill: status-colours.at(check.status), check.verdict),
    check.detail,
  )).flatten(),
)

#let signature(it) = block(breakable: false, width: 100%, inset: (top: 16mm), align(center, block(
  width: 55%, stroke: (top: 0.6pt + ink), inset: (top: 0.6em), it.lines.join(linebreak()),
)))

#let sheet(body, may-shrink) = {
  pagebreak(weak: true)
  if not may-shrink { body } else { context {
    let margin = page.margin
    let width = (page.width - margin.left - margin.right).length
    let fits(it) = measure(it, width: width).height <= (page.height - margin.top - margin.bottom).length
    let fitting = (1, 0.93, 0.86, 0.79).map(share => text(size: share * 1em, body)).find(fits)
    if fitting == none { body } else { fitting }
  } }
}

#let simple = (
  title: title, bullets: bullets, figures: figures, facts: facts,
  identification: identification, checks: checks, warnings: warnings,
  signature: signature, blanks: blanks,
  heading: it => heading(level: it.level, it.text),
  // Sticky, so that a signature never stands alone on the page after it.
  chart: it => block(sticky: true, image(it.file, width: 100%, alt: it.description)),
)

#let draw-all(blocks) = for (index, it) in blocks.enumerate() {
  // A verdict or a note stays on the page of what it is about.
  let next = blocks.at(index + 1, default: (type: none))
  let sticky = next.type == "checks" or (next.type == "paragraph" and next.quiet)
  if it.type == "singlepage" { sheet(draw-all(it.blocks), it.may_shrink) }
  else if it.type == "together" { block(above: 1.35em, breakable: false, draw-all(it.blocks)) }
  else if it.type == "columns" {
    block(above: 1.35em, grid(
      columns: it.columns.map(_ => 1fr), column-gutter: 6mm, ..it.columns.map(draw-all),
    ))
  }
  else if it.type == "equation" { block(spacing: 0pt, breakable: false, sticky: sticky, equation(it)) }
  else if it.type == "paragraph" { paragraph(it, sticky: next.type == "signature") }
  else if it.type == "table" { data-table(it, sticky: sticky) }
  else { simple.at(it.type)(it) }
}
