format: baev
version: 1
baev_version: "1.0.0"
animations:
  - name: walk
    sets:
      - source: 0xb3059612
        frames: 30
        events:
          - name: FloorContact
            holds:
              - {start: 7, end: 21, params: [shin_l, [0, 0, 0], ""]}
              - {start: 22, end: 30, params: [shin_r, [0, 0, 0], ""]}
          - name: AtSound
            triggers:
              - {frame: 7, params: [step_left]}
              - {frame: 22, params: [step_right]}
  - name: wave
    sets:
      - source: 0xc7cfcaf7
        frames: 45
        events:
          - name: Voice
            triggers:
              - {frame: 12, params: [hello]}
          - name: EyeBlink
            triggers:
              - {frame: 30}
          - name: AnmSeqCancel
            holds:
              - {start: 36, end: -1}
  - name: jump
    sets:
      - source: 0xb03c73c9
        frames: 40
        events:
          - name: FloorContact
            holds:
              - {start: 0, end: 10, params: [shin_l, [0, 0, 0], ""]}
              - {start: 0, end: 10, params: [shin_r, [0, 0, 0], ""]}
              - {start: 30, end: -1, params: [shin_l, [0, 0, 0], ""]}
              - {start: 30, end: -1, params: [shin_r, [0, 0, 0], ""]}
          - name: Jump
            triggers:
              - {frame: 10.5, params: [1.0]}
      - source: 0x3fa263a1
        frames: 40
        events:
          - name: AtCollision
            holds:
              - {start: 26, end: 31, params: [0, 1]}
event_ids:
  - {name: FloorContact, kind: hold, id: 54}
  - {name: AtSound, kind: trigger, id: 0}
  - {name: Voice, kind: trigger, id: 16}
  - {name: EyeBlink, kind: trigger, id: 13}
  - {name: AnmSeqCancel, kind: hold, id: 6}
  - {name: Jump, kind: trigger, id: 7}
  - {name: AtCollision, kind: hold, id: 0}
layout:
  shape: 0x8a03a73b  # another tool's layout; delete it all to get the game's
  size: 1920
  patches:
    - {at: 1916, data: "01020304"}
