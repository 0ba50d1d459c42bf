// One chart alone on its page, for a document that takes only pictures.
#set page(width: auto, height: auto, margin: 0pt)
#set text(font: "Fira Sans")
#image("chart.svg", width: json("width.json") * 1mm)
