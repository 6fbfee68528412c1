# The layout for kiln.sh.
name: Kiln
state: { target: 900, firing: false }
show:
  - { type: gauge, note: Kiln, value: { bind: temp }, max: 1300, unit: °C }
  - { type: slider, note: Target, value: { bind: target }, max: 1300, step: 10, unit: °C }
  - { type: toggle, note: Firing, value: { bind: firing } }
  - { type: button, id: stop, note: Stop, tone: danger, expires: false }
  - { type: chart, series: { Temperature: { bind: temp } }, unit: °C, keep: 600 }
