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

// On one line, as the numbers would be keyed into a calculator.
#let linear(node) = {
  if type(node) == str { return node }
  let (kind, ..parts) = node
  let parts = parts.map(linear)
  if kind == "row" { parts.join() }
  else if kind == "power" {
    parts.first() + super(typographic: false, size: 0.72em, baseline: -0.42em, parts.last())
  }
}

#let label-width = 36mm
#let formula-width = 52mm
#let numbers-width = 84mm

#let equation(it) = context {
  let name = symbolic(it.symbol)
  let result = box[\= #text(weight: "semibold", it.result)]
  let formula = text(
    size: 1.12em, top-edge: "bounds", bottom-edge: "bounds",
    if it.formula == none { $name$ } else { $display(name = #symbolic(it.formula))$ },
  )
  let numbers = if it.formula == none [#result #text(fill: quiet, it.numbers)] else [
    \= #linear(it.numbers) #result
  ]
  let fits = measure(formula).width <= formula-width and measure(numbers).width <= numbers-width
  let cells = if fits { (formula, numbers) } else {
    (grid.cell(colspan: 2, formula + block(above: 0.8em, numbers)),)
  }
  block(
    breakable: false, width: 100%, spacing: 0pt, inset: (y: 0.7em), stroke: (bottom: hairline),
    grid(
      columns: (label-width, formula-width, 1fr), column-gutter: 3mm, align: horizon,
      text(fill: quiet, it.label), ..cells,
    ),
  )
}
