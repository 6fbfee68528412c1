# A panel for a Linux machine, with no program behind it:
#   rx-tau run demos/server.yaml
name: Server
state: { folder: . }

poll:
  disk: { run: df --output=pcent / | tail -1, read: number, everyMs: 30000 }
  load: { run: [cut, -d, ' ', -f1, /proc/loadavg], read: number, everyMs: 2000 }
  processes: { run: 'ps -eo pid,pcpu,comm --sort=-pcpu | head -21', read: table }
  full:
    run: df --output=pcent / | awk '$1 + 0 > 95 { print "The disk is " $1 " full" }'
    alarm: Disk
    everyMs: 60000

show:
  type: layout
  title: Server
  tabs: true
  pages:
    - id: Overview
      children:
        - { type: gauge, note: Disk in use, value: { bind: disk }, unit: '%' }
        - { type: chart, series: { Load: { bind: load } }, min: 0 }
        - { type: textInput, note: Folder, value: { bind: folder } }
        - type: row
          children:
            - { type: button, note: Its size, run: [du, -sh, --, { bind: folder }] }
            - { type: button, note: Memory, run: [head, -3, /proc/meminfo] }
    - id: Processes
      children:
        - type: table
          items: { bind: processes }
          key: PID
          columns:
            - { title: Name, cell: { item: COMMAND }, sort: true }
            - { title: CPU %, cell: { item: '%CPU' }, sort: true, align: end }
            - title: More
              align: end
              cell: { type: button, note: Details, run: [ps, -o, 'user,etime,rss', { item: PID }] }
