format: nsbca
version: 1
clips:
  - name: walk
    frames: 11
    interpolate: true
    wrap: true
    joints:
      - joint: 0
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [0, -5.97, 0]}
            - {frame: 2, degrees: [0, -5.97, 0]}
            - {frame: 4, degrees: [0, -5.7, 0]}
            - {frame: 6, degrees: [0, -5.2, 0]}
            - {frame: 8, degrees: [0, -4.45, 0]}
            - {frame: 10, degrees: [0, -3.53, 0]}
        translation:
          x: 0
          y:
            step: 2
            keys:
              - {frame: 0, value: 67.0547}
              - {frame: 2, value: 67.0547}
              - {frame: 4, value: 67.4775}
              - {frame: 6, value: 68.25}
              - {frame: 8, value: 69.2388}
              - {frame: 10, value: 70.2725}
          z: 0
      - joint: 1
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [4.01, 11.93, 0]}
            - {frame: 2, degrees: [4.01, 11.93, 0]}
            - {frame: 4, degrees: [4, 11.41, 0]}
            - {frame: 6, degrees: [4, 10.4, 0]}
            - {frame: 8, degrees: [4, 8.915, 0.002]}
            - {frame: 10, degrees: [4.01, 7.05, 0]}
        translation: rest
      - joint: 2
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [-3, -5.83, 0]}
            - {frame: 2, degrees: [-3, -5.97, 0]}
            - {frame: 4, degrees: [-2.99, -5.58, 0]}
            - {frame: 6, degrees: [-3, -5.2, 0]}
            - {frame: 8, degrees: [-3, -4.37, 0]}
            - {frame: 10, degrees: [-3, -3.53, 0]}
        translation: rest
      - joint: 3
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [2.49, 0, 0.84]}
            - {frame: 2, degrees: [-2.484, -0.004, -0.84]}
            - {frame: 4, degrees: [-7.05, 0, -2.47]}
            - {frame: 6, degrees: [-10.4, 0, -4]}
            - {frame: 8, degrees: [-11.93, -0.01, -5.35]}
            - {frame: 10, degrees: [-11.4, 0, -6.48]}
        translation: rest
      - joint: 4
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [31.831, -0.006, 5.999]}
            - {frame: 2, degrees: [31.831, -0.006, 5.999]}
            - {frame: 4, degrees: [30.44, -0.006, 5.996]}
            - {frame: 6, degrees: [27.72, 0, 6]}
            - {frame: 8, degrees: [23.79, -0.01, 6], stored: "537f610d0600c4f37874"}
            - {frame: 10, degrees: [18.82, 0, 6]}
        translation: rest
      - joint: 5
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [-14.38, 0, 0]}
            - {frame: 2, degrees: [-14.07, 0, 0]}
            - {frame: 4, degrees: [-14.97, 0, 0]}
            - {frame: 6, degrees: [-15.87, 0, 0]}
            - {frame: 8, degrees: [-17.83, 0, 0]}
            - {frame: 10, degrees: [-19.78, 0, 0]}
        translation: rest
      - joint: 6
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [-31.824, -0.006, -5.999]}
            - {frame: 2, degrees: [-31.824, -0.006, -5.999]}
            - {frame: 4, degrees: [-30.433, -0.006, -5.996]}
            - {frame: 6, degrees: [-27.71, 0, -6]}
            - {frame: 8, degrees: [-23.78, 0, -6]}
            - {frame: 10, degrees: [-18.81, 0, -6]}
        translation: rest
      - joint: 7
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [-41.613, 0, 0]}
            - {frame: 2, degrees: [-41.93, 0, 0]}
            - {frame: 4, degrees: [-41.03, 0, 0]}
            - {frame: 6, degrees: [-40.13, 0, 0]}
            - {frame: 8, degrees: [-38.18, 0, 0]}
            - {frame: 10, degrees: [-36.23, 0, 0]}
        translation: rest
      - joint: 8
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [-34.48, 0, 0]}
            - {frame: 2, degrees: [-33.22, 0, 0]}
            - {frame: 4, degrees: [-30.78, 0, 0]}
            - {frame: 6, degrees: [-27.24, 0, 0]}
            - {frame: 8, degrees: [-22.8, 0, 0]}
            - {frame: 10, degrees: [-17.6, 0, 0]}
        translation: rest
      - joint: 9
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [15.24, 0, 0]}
            - {frame: 2, degrees: [10.03, 0, 0]}
            - {frame: 4, degrees: [5.97, 0, 0]}
            - {frame: 6, degrees: [3.12, 0, 0]}
            - {frame: 8, degrees: [1.37, 0, 0]}
            - {frame: 10, degrees: [0.46, 0, 0]}
        translation: rest
      - joint: 10
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [22.48, 0, 0]}
            - {frame: 2, degrees: [21.23, 0, 0]}
            - {frame: 4, degrees: [18.77, 0, 0]}
            - {frame: 6, degrees: [15.24, 0, 0]}
            - {frame: 8, degrees: [10.79, 0, 0]}
            - {frame: 10, degrees: [5.6, 0, 0]}
        translation: rest
      - joint: 11
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [10.03, 0, 0]}
            - {frame: 2, degrees: [15.24, 0, 0]}
            - {frame: 4, degrees: [21.42, 0, 0]}
            - {frame: 6, degrees: [28.13, 0, 0]}
            - {frame: 8, degrees: [34.83, 0, 0]}
            - {frame: 10, degrees: [40.9, 0, 0]}
        translation: rest
  - name: wave
    frames: 11
    interpolate: true
    wrap: false
    joints:
      - joint: 0
        scale: identity
        rotation: identity
        translation: rest
      - joint: 1
        scale: identity
        rotation:
          step: 4
          keys:
            - {frame: 0, degrees: [0, 0, -2.62]}
            - {frame: 4, degrees: [0, 0, -3.56]}
            - {frame: 8, degrees: [0, 0, -4.27]}
            - {frame: 9, degrees: [0, 0, -4.41]}
            - {frame: 10, degrees: [0, 0, -4.55]}
        translation: rest
      - joint: 2
        scale: identity
        rotation:
          step: 4
          keys:
            - {frame: 0, degrees: [0, -5.27, -3.68]}
            - {frame: 4, degrees: [0, -7.2, -5.04]}
            - {frame: 8, degrees: [0, -8.62, -6.03]}
            - {frame: 9, degrees: [0.001, -8.868, -6.198]}
            - {frame: 10, degrees: [0.014, -9.109, -6.377]}
        translation: rest
      - joint: 3
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [0, 0, 1.52]}
            - {frame: 2, degrees: [0, 0, -1.83]}
            - {frame: 4, degrees: [0, 0, -5.93]}
            - {frame: 6, degrees: [0, 0, -9.67]}
            - {frame: 8, degrees: [0, 0, -11.99]}
            - {frame: 10, degrees: [0, 0, -11.99]}
        translation: rest
      - joint: 4
        scale: identity
        rotation:
          step: 4
          keys:
            - {frame: 0, degrees: [0, 0, 6.28]}
            - {frame: 4, degrees: [0, 0, 8.55]}
            - {frame: 8, degrees: [0, 0, 10.25]}
            - {frame: 9, degrees: [0, 0, 10.58]}
            - {frame: 10, degrees: [0, 0, 10.92]}
        translation: rest
      - joint: 5
        scale: identity
        rotation: identity
        translation: rest
      - joint: 6
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [0, 0, -60.51]}
            - {frame: 2, degrees: [0, 0, -72.21]}
            - {frame: 4, degrees: [0, 0, -82.76]}
            - {frame: 6, degrees: [0, 0, -91.76]}
            - {frame: 8, degrees: [0, 0, -99.06]}
            - {frame: 10, degrees: [0, 0, -104.68]}
        translation: rest
      - joint: 7
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [0, 0, -17.99]}
            - {frame: 2, degrees: [0, 0, -28.78]}
            - {frame: 4, degrees: [0, 0, -40.63]}
            - {frame: 6, degrees: [0, 0, -51.26]}
            - {frame: 8, degrees: [0, 0, -58.44]}
            - {frame: 10, degrees: [0, 0, -60.64]}
        translation: rest
      - joint: 8
        scale: identity
        rotation: identity
        translation: rest
      - joint: 9
        scale: identity
        rotation: identity
        translation: rest
      - joint: 10
        scale: identity
        rotation: identity
        translation: rest
      - joint: 11
        scale: identity
        rotation: identity
        translation: rest
  - name: jump
    frames: 11
    interpolate: true
    wrap: false
    joints:
      - joint: 0
        scale: identity
        rotation: identity
        translation:
          x: 0
          y:
            step: 2
            keys:
              - {frame: 0, value: 58}
              - {frame: 2, value: 58.693}
              - {frame: 4, value: 61.5725}
              - {frame: 6, value: 67.1267}
              - {frame: 8, value: 74.6123}
              - {frame: 10, value: 83.1145}
          z: 0
      - joint: 1
        scale:
          x:
            step: 2
            keys:
              - {frame: 0, value: 1.118}
              - {frame: 2, value: 1.111}
              - {frame: 4, value: 1.0903}
              - {frame: 6, value: 1.0593}
              - {frame: 8, value: 1.0251}
              - {frame: 10, value: 0.994}
          y:
            step: 2
            keys:
              - {frame: 0, value: 0.8}
              - {frame: 2, value: 0.8098}
              - {frame: 4, value: 0.841}
              - {frame: 6, value: 0.891}
              - {frame: 8, value: 0.9517}
              - {frame: 10, value: 1.0125}
          z:
            step: 2
            keys:
              - {frame: 0, value: 1.118}
              - {frame: 2, value: 1.111}
              - {frame: 4, value: 1.0903}
              - {frame: 6, value: 1.0593}
              - {frame: 8, value: 1.0251}
              - {frame: 10, value: 0.994}
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [18.005, 0, 0]}
            - {frame: 2, degrees: [17.11, 0, 0]}
            - {frame: 4, degrees: [14.61, 0, 0]}
            - {frame: 6, degrees: [11, 0, 0]}
            - {frame: 8, degrees: [7, 0, 0]}
            - {frame: 10, degrees: [3.39, 0, 0]}
        translation: rest
      - joint: 2
        scale: {x: 1, y: 1.0005, z: 1}
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [-14, 0, 0]}
            - {frame: 2, degrees: [-13.31, 0, 0]}
            - {frame: 4, degrees: [-11.53, 0, 0]}
            - {frame: 6, degrees: [-9.23, 0, 0]}
            - {frame: 8, degrees: [-6.91, 0, 0]}
            - {frame: 10, degrees: [-5.14, 0, 0]}
        translation: rest
      - joint: 3
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [30, 0, 0]}
            - {frame: 2, degrees: [28.51, 0, 0]}
            - {frame: 4, degrees: [24.02, 0, 0]}
            - {frame: 6, degrees: [16.99, 0, 0]}
            - {frame: 8, degrees: [8.74, 0, 0]}
            - {frame: 10, degrees: [0.64, 0, 0]}
        translation: rest
      - joint: 4
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [35, 0, 0]}
            - {frame: 2, degrees: [33.27, 0, 0]}
            - {frame: 4, degrees: [28.42, 0, 2.21]}
            - {frame: 6, degrees: [21.39, 0, 8.7]}
            - {frame: 8, degrees: [13.618, -0.004, 19.041]}
            - {frame: 10, degrees: [6.59, 0, 32.5]}
        translation: rest
      - joint: 5
        scale: identity
        rotation: identity
        translation: rest
      - joint: 6
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [35, 0, 0]}
            - {frame: 2, degrees: [33.27, 0, 0]}
            - {frame: 4, degrees: [28.417, -0.006, -2.212]}
            - {frame: 6, degrees: [21.393, -0.006, -8.705]}
            - {frame: 8, degrees: [13.619, -0.003, -19.042]}
            - {frame: 10, degrees: [6.59, 0, -32.5]}
        translation: rest
      - joint: 7
        scale: identity
        rotation: identity
        translation: rest
      - joint: 8
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [-38.01, 0, 0]}
            - {frame: 2, degrees: [-36.11, 0, 0]}
            - {frame: 4, degrees: [-30.84, 0, 0]}
            - {frame: 6, degrees: [-23.22, 0, 0]}
            - {frame: 8, degrees: [-14.77, 0, 0]}
            - {frame: 10, degrees: [-7.15, 0, 0]}
        translation: rest
      - joint: 9
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [71.99, 0, 0]}
            - {frame: 2, degrees: [68.43, 0, 0]}
            - {frame: 4, degrees: [58.872, 0, 0]}
            - {frame: 6, degrees: [45.7, 0, 0]}
            - {frame: 8, degrees: [31.65, 0, 0]}
            - {frame: 10, degrees: [19.81, 0, 0]}
        translation: rest
      - joint: 10
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [-38.01, 0, 0]}
            - {frame: 2, degrees: [-36.11, 0, 0]}
            - {frame: 4, degrees: [-30.84, 0, 0]}
            - {frame: 6, degrees: [-23.22, 0, 0]}
            - {frame: 8, degrees: [-14.77, 0, 0]}
            - {frame: 10, degrees: [-7.15, 0, 0]}
        translation: rest
      - joint: 11
        scale: identity
        rotation:
          step: 2
          keys:
            - {frame: 0, degrees: [71.99, 0, 0]}
            - {frame: 2, degrees: [68.43, 0, 0]}
            - {frame: 4, degrees: [58.872, 0, 0]}
            - {frame: 6, degrees: [45.7, 0, 0]}
            - {frame: 8, degrees: [31.65, 0, 0]}
            - {frame: 10, degrees: [19.81, 0, 0]}
        translation: rest
layout:  # only for getting the original bytes back; safe to delete
  shape: 0xef1c5518
  size: 2068
  places:
    - [20, 116, 320, 460, 688, 1272, 160, 2016, 1672, 32768, 32768, 32769, 32770, 32771, 32772, 188, 1684, 0]
    - [0, 1, 2, 3, 4, 200, 1696, 5, 6, 7, 8, 9, 10, 212, 1708, 11, 12, 13]
    - [14, 15, 16, 224, 1720, 17, 17, 18, 19, 20, 21, 236, 1732, 32773, 32774, 32775, 32776, 32777]
    - [32778, 248, 1744, 22, 22, 23, 24, 25, 26, 260, 1756, 32779, 32780, 32781, 32782, 32783, 32784, 272]
    - [1768, 32785, 32786, 32787, 32788, 32789, 32790, 284, 1780, 32791, 32792, 32793, 32794, 32795, 32796, 296, 1792, 32797]
    - [32798, 32799, 32791, 32800, 32801, 308, 1804, 32792, 32791, 32802, 32803, 32804, 32805, 688, 1272, 364, 368, 1816]
    - [32806, 32807, 32808, 32809, 32810, 380, 1826, 27, 28, 29, 30, 31, 392, 1836, 32811, 32812, 32813, 32814]
    - [32815, 32815, 404, 1848, 32816, 32817, 32818, 32819, 32820, 416, 420, 1858, 32821, 32822, 32823, 32824, 32825, 32826]
    - [432, 1870, 32827, 32828, 32829, 32830, 32831, 32832, 444, 448, 452, 456, 688, 1272, 504, 2040, 524, 1882]
    - [32833, 32834, 32835, 32836, 32837, 32838, 1968, 1992, 1968, 560, 1894, 32839, 32840, 32841, 32842, 32843, 32844, 596]
    - [1906, 32845, 32846, 32847, 32848, 32849, 32850, 608, 1918, 32851, 32852, 32, 33, 34, 35, 620, 624, 1930]
    - [32851, 32852, 36, 37, 38, 39, 636, 640, 1942, 32853, 32854, 32855, 32856, 32857, 32858, 652, 1954, 32859]
    - [32860, 32861, 32862, 32863, 32864, 664, 1942, 32853, 32854, 32855, 32856, 32857, 32858, 676, 1954, 32859, 32860, 32861]
    - [32862, 32863, 32864]
  patches:
    - at: 24
      bytes: fc07
    - at: 2064
      bytes: "01020304"
