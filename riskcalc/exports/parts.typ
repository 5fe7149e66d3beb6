// The report's colours, notices and tables.

#let ink = rgb("#17263c")
#let muted = rgb("#546175")
#let accent = rgb("#144a86")
#let purple = rgb("#4f2596")
#let line-colour = rgb("#d9dfe8")
#let wash = rgb("#f3f5f9")
#let verdict-colours = (
  met: (rgb("#1c6b3c"), rgb("#e7f5ec")),
  doubtful: (rgb("#7a4b00"), rgb("#fff6e2")),
  missed: (rgb("#9c1f18"), rgb("#fdecea")),
  unknown: (muted, wash),
)

#let small(body) = text(size: 8pt, weight: 400, fill: muted, body)

// A user's name may be one very long word.
#let breakable(words, every: 24) = words.replace(regex("[\\p{Latin}\\p{Cyrillic}\\p{Greek}0-9_./-]{" + str(every) + "}"), found => found.text + "\u{200b}")

#let notice(colour, background, body) = block(
  width: 100%, fill: background, stroke: (left: 2.5pt + colour), inset: (x: 9pt, y: 6pt), above: 0.5em, below: 0.5em,
  text(fill: colour, body),
)

#let ruled(columns, ..cells) = table(
  columns: columns, stroke: (_, _) => (bottom: 0.4pt + line-colour), align: (x, _) => if x == 0 { left } else { right },
  inset: (x, _) => (left: if x == 0 { 0pt } else { 1.1em }, right: 0pt, y: 3.5pt), ..cells,
)

// Few columns are spread out, so that the eye can follow a row from its name to its figures.
#let headed(titles, is-spread: false, ..cells) = ruled(
  if is-spread { (auto, ..(1fr,) * (titles.len() - 1)) } else { (1fr, ..(auto,) * (titles.len() - 1)) },
  table.header(..titles.enumerate().map(((x, title)) => table.cell(align: bottom + if x == 0 { left } else { right }, text(size: 0.9em, fill: muted, title)))), ..cells,
)

#let outcome-table(titles, rows) = headed(("", ..titles), ..rows.map(row => {
  let weight = if row.name in ("fatalities", "insurance_cost") { 600 } else { 400 }
  (row.label, row.per_flight_hour, row.expected, row.one_every).map(cell => text(weight: weight, cell))
}).flatten())

#let prose-table(each) = ruled(
  if each.caption == "Assumptions" { (38%, 18%, 44%) } else if each.columns == ("Condition", "State", "Why") { (48%, 14%, 38%) } else if each.columns.len() == 3 { (20%, 20%, 60%) } else if each.columns.last() == "Notes" { (32%, 13%, 13%, 42%) } else { (1fr,) * each.columns.len() },
  align: left, table.header(..each.columns.map(title => text(size: 0.9em, fill: muted, title))), ..each.rows.flatten().map(breakable),
)

#let titled-table(each) = block(breakable: each.is_prose or each.rows.len() > 12, above: 1.4em)[
  == #breakable(each.caption)
  #if each.note != "" { block(sticky: true, small(each.note)) }
  #let wrapped(title) = if each.columns.len() > 4 and title != "" { box(width: 21mm, title) } else { title }
  #text(size: 8.5pt, if each.is_prose { prose-table(each) } else { headed(each.columns.map(wrapped), is-spread: each.columns.len() <= 4 and each.rows.all(row => row.first().len() < 60), ..each.rows.flatten().map(breakable)) })
]

#let flight(each) = [
  == #breakable(each.name)
  #breakable(each.finding)
  #titled-table(each.modes)
  == What it rests on
  #text(size: 8.5pt, list(..(each.sources + each.notes).map(line => breakable(line.replace(" × ", "\u{a0}×\u{a0}")))))
]

#let two-up(items, whole: true) = for pair in items.chunks(2) {
  block(breakable: not whole, above: 1.1em, grid(columns: (1fr, 1fr), column-gutter: 8mm, ..pair))
}

#let input-table(each) = text(size: 8pt)[
  #text(size: 9pt, weight: 650, breakable(each.title))
  #v(-0.5em)
  #ruled((1fr, 1fr), ..each.lines.map(line => if line.is_heading {
    table.cell(colspan: 2, text(weight: 650, fill: accent, line.label))
  } else if line.is_prose {
    table.cell(colspan: 2, text(fill: muted, size: 7.5pt)[*#line.label:* #breakable(line.value)])
  } else {
    (line.label, breakable(line.value))
  }).flatten())
]

#let step(each) = block(breakable: each.lines.len() > 12, width: 100%, stroke: (bottom: 0.4pt + line-colour), inset: (bottom: 6pt), above: 6pt, below: 6pt)[
  #set text(size: 8pt)
  #set par(spacing: 0.6em)
  *#breakable(each.title)* #h(1fr) #text(fill: muted, each.reference)

  #if each.equation != "" { text(fill: muted, style: "italic", each.equation) }
  #grid(columns: (30%, 1fr), column-gutter: 4mm, row-gutter: 0.6em, ..each.lines.map(line => (
    text(fill: muted, breakable(line.label)),
    [#if line.numbers != "" [#line.numbers =] *#line.result*],
  )).flatten())
]
