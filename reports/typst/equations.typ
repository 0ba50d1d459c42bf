// Draws the trees of reports/formulas.py. A string is a leaf; a list is a kind and its parts.
#import "theme.typ": *

#let symbolic(node) = {
  if type(node) == str { return math.upright(text(font: "New Computer Modern Math", node)) }
  let (kind, ..parts) = node
  if kind == "letter" { return math.italic(symbol(parts.first())) }
  if kind == "operator" { return math.class("binary", symbol(parts.first())) }
  let parts = parts.map(symbolic)
  if kind == "row" { parts.join() }
  else if kind == "product" { parts.join(math.thin) }
  else if kind == "fraction" { math.frac(..parts) }
  else if kind == "power" { math.attach(parts.first(), t: parts.last()) }
  else if kind == "index" { math.attach(parts.first(), b: parts.last()) }
  else if kind == "root" { math.sqrt(..parts) }
  else if kind == "brackets" { $lr((#parts.first()))$ }
}

#let formula-width = 42mm
#let gutter = 3mm

#let equation(it) = layout(space => {
  let name = symbolic(it.symbol)
  let result = box[\= #text(weight: "semibold", it.result)]
  let formula = text(
    size: 1.12em, top-edge: "bounds", bottom-edge: "bounds",
    if it.formula == none { $name$ } else { $display(name = #symbolic(it.formula))$ },
  )
  let numbers = if it.formula == none [#result #text(fill: quiet, it.numbers)]
    else if it.numbers == "" { result }
    else [\= #it.numbers #result]
  let room = space.width - label-width - 2 * cell-inset.x.to-absolute()
  let width = calc.max(measure(formula).width + gutter, formula-width)
  let working = if width + measure(numbers).width <= room {
    grid(columns: (width, 1fr), align: horizon, formula, numbers)
  } else {
    formula + block(above: 0.8em, numbers)
  }
  block(
    breakable: false, width: 100%, spacing: 0pt, stroke: (bottom: hairline),
    inset: cell-inset + (y: 0.65em),
    grid(
      columns: (label-width, 1fr), align: horizon,
      pad(right: gutter, text(fill: quiet, it.label)), working,
    ),
  )
})
