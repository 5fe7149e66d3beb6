// All that lets the report be checked: every assumption, input and step.

#import "parts.typ": *
#import "charts.typ": *
#import "application.typ": application

#let appendix(c) = [
  #if c.planned != none [
    #if c.planned.flights.len() > 1 { for each in c.planned.flights { flight(each) } }
    #if c.planned.assumptions != none { titled-table(c.planned.assumptions) }
    #for each in c.planned.legs { titled-table(each) }
  ]
  #for route in c.more_routes { route-chart(route) }

  #for each in c.rule_sets [
    = #each.title, in full
    #block(sticky: true)[*#each.finding* #each.caveat]
    #for map in each.maps { area-map(map, width: 78%) } // so that two fit on a page
    #for area in each.areas [
      #if each.areas.len() > 1 or c.areas.len() > 1 [
        === #breakable(area.name)
        #block(sticky: true, area.finding)
      ]
      #for warning in area.warnings { notice(..verdict-colours.doubtful, breakable(warning)) }
      #if area.matrix != none { risk-matrix(area.matrix) }
      #for table in area.tables { titled-table(table) }
    ]
    #if each.checklist != none { titled-table(each.checklist) }
  ]

  #if c.application != none { application(c.application) }

  #if c.limits.len() > 0 [
    = Limits that meet the target
    #for each in c.limits { titled-table(each) }
  ]

  #if c.areas.len() > 1 [
    = Results by area
    #two-up(c.areas.map(area => [
      == #breakable(area.name) #small[#area.hours flight hours]
      #text(size: 7.2pt, outcome-table(c.columns, area.rows))
    ]))
  ]

  #if c.method_tables.len() > 0 [
    = More models
    #for each in c.method_tables { titled-table(each) }
  ]

  = Inputs
  #block(sticky: true)[#c.about_inputs]
  #for (title, tables) in c.inputs [
    == #title
    #if tables.len() == 0 [None were given.] else { two-up(tables.map(input-table), whole: tables.all(t => t.lines.len() < 36)) }
  ]

  = Working
  #block(sticky: true, c.about_working)
  #for (title, parts) in c.working [
    == #breakable(title)
    #for part in parts [
      #if part.heading != "" [=== #breakable(part.heading)]
      #for each in part.steps { step(each) }
    ]
  ]
]
