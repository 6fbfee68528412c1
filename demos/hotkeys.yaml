# A deck of buttons that press real keys on this computer. It needs X11 and xdotool.
#   rx-tau run demos/hotkeys.yaml
name: Hotkeys
show:
  type: column
  children:
    - type: row
      children:
        - { type: button, note: Copy, tone: accent, quiet: true, run: [xdotool, key, ctrl+c] }
        - { type: button, note: Paste, tone: accent, quiet: true, run: [xdotool, key, ctrl+v] }
    - type: row
      children:
        - { type: button, note: Undo, quiet: true, run: [xdotool, key, ctrl+z] }
        - { type: button, note: Redo, quiet: true, run: [xdotool, key, ctrl+shift+z] }
    - type: row
      children:
        - { type: button, note: Softer, quiet: true, run: [xdotool, key, XF86AudioLowerVolume] }
        - { type: button, note: Play, quiet: true, run: [xdotool, key, XF86AudioPlay] }
        - { type: button, note: Louder, quiet: true, run: [xdotool, key, XF86AudioRaiseVolume] }
