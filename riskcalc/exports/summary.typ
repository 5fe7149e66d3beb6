// The first page: who flies what, where and when, the answer, the map, and what it rests on.

#import "parts.typ": *
#import "charts.typ": *

#let standing-colours = (
  measured: (accent, rgb("#dbe9fa")), declared: (ink, rgb("#e5eaf2")), assumed: (verdict-colours.doubtful.first(), rgb("#ffe9b8")),
)

#let fact(each) = {
  set par(spacing: 0.55em, leading: 0.45em)
  par(text(size: 7pt, weight: 650, fill: muted, tracking: 0.08em, upper(each.label)))
  par(if each.value == "" { text(style: "italic", fill: verdict-colours.doubtful.first())[Not stated] } else {
    text(weight: 650, size: if each.value.clusters().len() > 60 { 7pt } else { 9pt }, breakable(each.value, every: 18))
  })
  if each.detail != "" { par(text(size: 7.5pt, fill: muted, breakable(each.detail, every: 18))) }
}

#let evidence(groups) = grid(
  columns: (37mm, 1fr), column-gutter: 3mm, row-gutter: 7pt,
  ..groups.map(each => {
    let (colour, background) = standing-colours.at(each.standing)
    (
      box(width: 100%, fill: background, outset: (y: 2.5pt), radius: 6pt, align(center, text(size: 8pt, weight: 600, fill: colour, each.title))),
      text(size: 8.5pt, breakable(each.inputs)),
    )
  }).flatten(),
)

#let answer(c) = {
  let state = verdict-colours.at(c.verdict.state)
  block(above: 1.2em, below: 1.1em, text(size: 14pt, weight: 600, fill: if c.planned == none { ink } else { state.first() })[#c.headline.])
  if c.planned == none {
    notice(..state)[*#c.verdict.title* #c.verdict.detail #c.uncertainty #c.unshielded]
  } else {
    grid(columns: (1fr, 1fr), column-gutter: 8mm, ..c.scales.map(target-scale))
    c.unshielded
  }
  if c.claims != "" { notice(..verdict-colours.doubtful, c.claims) }
  for each in c.rule_sets { notice(..verdict-colours.at(if each.is_alarming { "missed" } else { "unknown" }))[*#each.title:* #each.finding] }
  if c.is_airspace_notable {
    notice(..verdict-colours.at(if c.airspace.tone == "prohibited" { "missed" } else { "doubtful" }))[*Airspace:* #breakable(c.airspace.headline)]
  }
  if c.warnings.len() > 0 {
    notice(..verdict-colours.doubtful)[
      #if c.understates [*The true risk may be much higher.*]
      Read the #if c.warnings.len() > 1 [#c.warnings.len() warnings] else [warning] on the next page before you rely on this.
    ]
  }
}

#let figures(c) = [
  == What drives the risk #small[share, and cost per hour]
  #driver-bars(c.by_cause, c.by_area)

  == Over #c.hours flight hours
  #outcome-table(c.columns, c.total)
]

#let summary(c) = layout(room => {
  let above = {
    text(size: 8pt, weight: 650, fill: muted, tracking: 0.08em)[UAS RISK ASSESSMENT]
    h(1fr)
    small(c.stamp)
    block(above: 0.9em, below: 1.1em, text(size: if c.name.clusters().len() > 70 { 12pt } else { 19pt }, weight: 650, breakable(c.name)))
    block(width: 100%, stroke: (y: 0.6pt + line-colour), inset: (y: 8pt), grid(columns: (1fr,) * 4, column-gutter: 4mm, ..c.facts.map(fact)))
    answer(c)
  }
  let below = {
    block(above: 1.4em, below: 1.2em, evidence(c.evidence))
    small[This is an order-of-magnitude estimate, from the inputs above. It approves no flight.]
  }
  let height-of(body) = measure(body, width: room.width).height
  let left-over = room.height - height-of(above) - height-of(below) - 30pt
  above
  if c.map != none {
    // The map gives way, so that the summary keeps to its page.
    let full = room.width * c.map.height / c.map.width
    let legend = height-of(map-legend(c.map))
    block(above: 1.2em, area-map(c.map, width: 100% * calc.clamp((left-over - legend) / full, 0.2, 1)))
  } else {
    small[No area has an outline, so there is no map.]
    if height-of(figures(c)) < left-over { figures(c) } else { driver-bars(c.by_cause) }
  }
  below
  [#metadata(c.map == none and height-of(figures(c)) < left-over) <has-figures>]
})
