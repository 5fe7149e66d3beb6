// The layout of the PDF report. pdf_content.py gives what it says.
#import "parts.typ": *
#import "charts.typ": *
#import "summary.typ": figures, summary
#import "appendix.typ": appendix

#let c = json(bytes(sys.inputs.content))

#set document(title: c.name, date: none)
#set text(
  size: 9pt, fill: ink, lang: "en",
  font: (
    "Noto Sans", "Noto Sans Arabic", "Heebo", "Hind Siliguri", "Noto Sans Thai", "Noto Sans Tamil",
    "Noto Sans Telugu", "Noto Sans Khmer", "Noto Sans CJK SC", "DejaVu Sans Mono",
  ),
)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: "a4", margin: (x: 18mm, top: 20mm, bottom: 22mm),
  // On every page, so that none can be mistaken for real or swapped for another's.
  header: if c.simulated != "" { align(right, text(fill: purple, weight: 600, size: 8pt)[Simulated #c.simulated: not for a real flight]) },
  footer: context text(size: 7pt, fill: muted)[
    #c.stamp #h(1fr) Page #counter(page).display() of #counter(page).final().first() \
    Fingerprint #c.fingerprint #if c.check_at != "" [#h(1fr) Check it at #link(c.check_at)]
  ],
)
#show heading.where(level: 1): it => block(above: 1.8em, below: 0.9em, sticky: true, width: 100%, stroke: (top: 0.6pt + line-colour), inset: (top: 0.9em), text(size: 13pt, weight: 650, it.body))
#show heading.where(level: 2): it => block(above: 1.4em, below: 0.7em, sticky: true, text(size: 10.5pt, weight: 650, it.body))
#show heading.where(level: 3): it => block(above: 1.2em, below: 0.5em, sticky: true, text(size: 9.5pt, weight: 650, fill: accent, it.body))

#summary(c)
#pagebreak()

#if c.warnings.len() > 0 [
  = Warnings
  #list(spacing: 0.8em, ..c.warnings.map(((about, message)) => [*#breakable(about).* #breakable(message)]))
]

#if c.next_steps.len() > 0 [
  = What the operator can do
  #list(spacing: 0.8em, ..c.next_steps)
]

#if c.description != "" [
  = The operation
  #for paragraph in c.description.split("\n") { par(breakable(paragraph)) }
]

#context if c.planned == none and not query(<has-figures>).any(found => found.value) [
  = The figures
  #figures(c)
]
#c.second_estimate

#if c.routes.len() > 0 [
  = Along the route
  #for route in c.routes { route-chart(route) }
]

#if c.planned != none [
  // A route's profile ends the second page.
  #if c.routes.len() == 2 { pagebreak(weak: true) }
  = Requirements
  #for each in c.planned.requirements { titled-table(each) }

  = The figures
  #titled-table(c.planned.totals)
  #if c.planned.flights.len() == 1 { flight(c.planned.flights.first()) }
]

#if c.advice.len() > 0 [
  = What would lower the risk most
  #enum(..c.advice.map(breakable))
]

#if c.tornado.bars.len() > 0 [
  = What matters most
  #tornado(c.tornado)
]

#if c.uncertainty_table != none and c.planned == none [
  = Uncertainty
  #titled-table(c.uncertainty_table)
]

= Targets and rules
#c.targets

#for each in c.rule_sets [
  == #each.title
  *#each.finding* #each.caveat The appendix has each step.
]
#if c.airspace != none [
  == Airspace
  #breakable(c.airspace.headline)

  #if c.airspace.table != none { titled-table(c.airspace.table) } else { small(breakable(c.airspace.notes.join(" "))) }
]

#block(breakable: false, above: 1.8em)[
  = Method and limits
  #for paragraph in c.method { par(paragraph) }
]

#pagebreak()
#block(below: 1em, heading(level: 1, text(size: 19pt)[Appendix]))
#appendix(c)
