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

#let equation(it) = block(
  breakable: false, width: 100%, spacing: 0pt, inset: (y: 0.65em), stroke: (bottom: hairline),
  grid(
    columns: (36mm, 1fr), column-gutter: 3mm, align: horizon,
    text(fill: quiet, it.label),
    {
      show math.equation: set text(size: 1.12em, top-edge: "bounds", bottom-edge: "bounds")
      let result = box[\= #text(weight: "semibold", it.result)]
      if it.formula == none [$#symbolic(it.symbol)$ #result #text(fill: quiet, it.numbers)] else {
        $display(#symbolic(it.symbol) = #symbolic(it.formula))$
        block(above: 0.75em)[\= #linear(it.numbers) #result]
      }
    },
  ),
)
