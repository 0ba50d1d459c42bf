#let ink = rgb("#16232e")
#let quiet = rgb("#52616d")
#let accent = rgb("#0b5670")
#let tint = rgb("#edf4f7")
#let hairline = 0.4pt + rgb("#c9d4db")
#let amber = rgb("#8a4b00")
#let amber-tint = rgb("#fff3dc")
#let status-colours = (ok: rgb("#17663a"), warning: amber, error: rgb("#b3261e"), unknown: quiet)
#let severity-colours = (
  critical: (ink: status-colours.error, tint: rgb("#fdeceb")),
  caution: (ink: amber, tint: amber-tint),
  note: (ink: quiet, tint: tint),
)
#let cell-inset = (x: 0.5em, y: 0.38em)
#let label-width = 43mm
