format: j3d-bca
version: 1
frames: 4
loop: repeat
joints:
  - joint: 0
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x: 0
      y:
        - 0
        - -1.263
        - -2.44
        - -3.5
        - -4.41
      z: 0
    translation:
      x: 0
      y:
        - 72
        - 71.79361
        - 71.17012
        - 70.27841
        - 69.26737
      z: 0
  - joint: 1
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x: 4
      y:
        - 0
        - 2.52
        - 4.88
        - 7.01
        - 8.85
      z: 0
    translation: {x: 0, y: 16, z: 0}
  - joint: 2
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x: -3
      y:
        - 0
        - -1.263
        - -2.44
        - -3.5
        - -4.41
      z: 0
    translation: {x: 0, y: 34, z: 0}
  - joint: 3
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - 0
        - 5.23
        - 8.965
        - 11.135
        - 11.65
      y: 0
      z:
        - 8
        - 7.84
        - 7.3
        - 6.44
        - 5.32
    translation: {x: 0, y: 34, z: 0}
  - joint: 4
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - 0
        - 6.724
        - 13.02
        - 18.715
        - 23.626
      y: 0
      z: 6
    translation: {x: 28, y: 25, z: 0}
  - joint: 5
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - -28
        - -24.917
        - -22.13
        - -19.69
        - -17.63
      y: 0
      z: 0
    translation: {x: 0, y: -24, z: 0}
  - joint: 6
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - 0
        - -6.724
        - -13.02
        - -18.71
        - -23.62
      y: 0
      z: -6
    translation: {x: -28, y: 25, z: 0}
  - joint: 7
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - -28
        - -31.07
        - -33.85
        - -36.29
        - -38.35
      y: 0
      z: 0
    translation: {x: 0, y: -24, z: 0}
  - joint: 8
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - -12
        - -17.77
        - -22.885
        - -27.23
        - -30.69
      y: 0
      z: 0
    translation: {x: 10, y: -6, z: 0}
  - joint: 9
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - 50
        - 48.994
        - 45.78
        - 40.88
        - 34.84
      y: 0
      z: 0
    translation: {x: 0, y: -30, z: 0}
  - joint: 10
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - 0
        - 5.724
        - 10.844
        - 15.216
        - 18.71
      y: 0
      z: 0
    translation: {x: -10, y: -6, z: 0}
  - joint: 11
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - 0
        - 0
        - -0.005
        - 0.42
        - 1.456
      y: 0
      z: 0
    translation: {x: 0, y: -30, z: 0}
layout:  # only to give the same bytes back; safe to leave or to remove
  signature: "544f4f4cffffffffffffffff"
  sizes: [432, 4, 128, 64, 0]
  starts: [[2, 5], [4, 0], [5, 0], [10, 60], [13, 5], [14, 6], [19, 61], [28, 10], [43, 62], [46, 25], [61, 63], [64, 35]]
  filler:
    - {at: 72, bytes: "00010203"}
