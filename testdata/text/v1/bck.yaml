format: bck
version: 1
frames: 30
loop: repeat
rotation_shift: 0
joints:
  - joint: 0
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x: 0
      y:
        - {frame: 0, value: 0, slope: -1.3}
        - {frame: 9, value: -5.76, slope: 0.406}
        - {frame: 22, value: 6.01, slope: 0.104}
        - {frame: 30, value: 0, slope: -1.324}
      z: 0
    translation:
      x: 0
      y:
        - {frame: 0, value: 72, slope: 0.0517863}
        - {frame: 8, value: 67.00757, slope: 0.28819475}
        - {frame: 16, value: 71.82037, slope: -0.5367127}
        - {frame: 24, value: 67.42106, slope: 0.7649827}
        - {frame: 30, value: 72, slope: 0.003490125}
      z: 0
  - joint: 1
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x: 4
      y:
        - {frame: 0, value: 0, slope: 2.58}
        - {frame: 8, value: 12.014, slope: -0.264}
        - {frame: 18, value: -7.075, slope: -2.15}
        - {frame: 27, value: -7.02, slope: 2.21}
        - {frame: 30, value: 0, slope: 2.69}
      z: 0
    translation: {x: 0, y: 16, z: 0}
  - joint: 2
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x: -3
      y:
        - {frame: 0, value: 0, slope: -1.3}
        - {frame: 9, value: -5.76, slope: 0.406}
        - {frame: 22, value: 6.01, slope: 0.104}
        - {frame: 30, value: 0, slope: -1.324}
      z: 0
    translation: {x: 0, y: 34, z: 0}
  - joint: 3
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 0, slope: 5.955}
        - {frame: 7, value: 2.58, slope: -5.834}
        - {frame: 14, value: -4.99, slope: 5.46}
        - {frame: 21, value: 7.185, slope: -4.807}
        - {frame: 28, value: -8.866, slope: 4.224}
        - {frame: 30, value: 0, slope: 6.015}
      y: 0
      z:
        - {frame: 0, value: 8, slope: 0.05}
        - {frame: 17, value: -7.5, slope: 0.87}
        - {frame: 30, value: 8, slope: -0.01}
    translation: {x: 0, y: 34, z: 0}
  - joint: 4
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 0, slope: 6.883}
        - {frame: 8, value: 31.976, slope: -0.76}
        - {frame: 16, value: -6.647, slope: -6.8}
        - {frame: 24, value: -30.526, slope: 2.214}
        - {frame: 30, value: 0, slope: 6.89}
      y: 0
      z: 6
    translation: {x: 28, y: 25, z: 0}
  - joint: 5
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: -28, slope: 3.214}
        - {frame: 11, value: -17.523, slope: -2.175}
        - {frame: 25, value: -40.05, slope: 1.94}
        - {frame: 30, value: -28, slope: 3.345}
      y: 0
      z: 0
    translation: {x: 0, y: -24, z: 0}
  - joint: 6
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 0, slope: -6.883}
        - {frame: 8, value: -31.976, slope: 0.75}
        - {frame: 16, value: 6.647, slope: 6.8}
        - {frame: 24, value: 30.52, slope: -2.214}
        - {frame: 30, value: 0, slope: -6.89}
      y: 0
      z: -6
    translation: {x: -28, y: 25, z: 0}
  - joint: 7
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: -28, slope: -3.21}
        - {frame: 11, value: -38.49, slope: 2.164}
        - {frame: 24, value: -14.69, slope: -1.17}
        - {frame: 30, value: -28, slope: -3.18}
      y: 0
      z: 0
    translation: {x: 0, y: -24, z: 0}
  - joint: 8
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: -12, slope: -6.06}
        - {frame: 8, value: -33.344, slope: 1.96}
        - {frame: 16, value: 5.685, slope: 5.647}
        - {frame: 23, value: 21.29, slope: -1.917}
        - {frame: 30, value: -12, slope: -6.02}
      y: 0
      z: 0
    translation: {x: 10, y: -6, z: 0}
  - joint: 9
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 50, slope: 0.286}
        - {frame: 8, value: 9.95, slope: -4.58}
        - {frame: 17, value: 0.115, slope: -0.21}
        - {frame: 24, value: 21.324, slope: 6.83}
        - {frame: 30, value: 50, slope: -0.13}
      y: 0
      z: 0
    translation: {x: 0, y: -30, z: 0}
  - joint: 10
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 0, slope: 5.99}
        - {frame: 7, value: 22.604, slope: -0.62}
        - {frame: 16, value: -17.68, slope: -5.68}
        - {frame: 23, value: -33.283, slope: 1.906}
        - {frame: 30, value: 0, slope: 6.01}
      y: 0
      z: 0
    translation: {x: -10, y: -6, z: 0}
  - joint: 11
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 1, value: 0, slope: -0.17}
        - {frame: 8, value: 15.16, slope: 5.91}
        - {frame: 15, value: 50.026, slope: -0.19}
        - {frame: 20, value: 28.087, slope: -7.2}
        - {frame: 27, value: 0.66, slope: 0.1}
        - {frame: 29, value: 0, slope: 1.04}
      y: 0
      z: 0
    translation: {x: 0, y: -30, z: 0}
sounds:
  - {id: 0x0001, start: 7, pitch: 1, volume: 127, pan: 64}
  - {id: 0x0002, start: 22, pitch: 1, volume: 127, pan: 64}
layout:  # only to give the same bytes back; safe to leave or to remove
  signature: "544f4f4cffffffffffffffff"
  sizes: [648, 4, 350, 96, 72]
  starts: [[4, 0], [5, 0], [10, 171], [13, 12], [14, 6], [19, 172], [23, 15], [28, 27], [43, 173], [46, 69], [61, 174], [64, 96]]
  filler:
    - {at: 72, bytes: "00010203"}
