format: sm64ds-bca
version: 1
frames: 6
loop: once
joints:
  - joint: 0
    scale: {x: 1, y: 1, z: 1}
    rotation: {x: 0, y: 0, z: 0}
    translation:
      x: 0
      y:
        - {frame: 0, value: 63.4424}
        - {frame: 1, value: 60.6355}
        - {frame: 2, value: 58.693}
        - {frame: 3, value: 58}
        - {frame: 4, value: 58.693}
        - {frame: 5, value: 61.5725}
      z: 0
  - joint: 1
    scale:
      x:
        - {frame: 0, value: 1.0674}
        - {frame: 1, value: 1.0925}
        - {frame: 2, value: 1.111}
        - {frame: 3, value: 1.118}
        - {frame: 4, value: 1.111}
        - {frame: 5, value: 1.0903}
      y:
        - {frame: 0, value: 0.8777}
        - {frame: 1, value: 0.8376}
        - {frame: 2, value: 0.8098}
        - {frame: 3, value: 0.8}
        - {frame: 4, value: 0.8098}
        - {frame: 5, value: 0.841}
      z:
        - {frame: 0, value: 1.0674}
        - {frame: 1, value: 1.0925}
        - {frame: 2, value: 1.111}
        - {frame: 3, value: 1.118}
        - {frame: 4, value: 1.111}
        - {frame: 5, value: 1.0903}
    rotation:
      x:
        - {frame: 0, value: 11}
        - {frame: 1, value: 14.6}
        - {frame: 2, value: 17.1}
        - {frame: 3, value: 18}
        - {frame: 4, value: 17.1}
        - {frame: 5, value: 14.6}
      y: 0
      z: 0
    translation: {x: 0, y: 16, z: 0}
  - joint: 2
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: -8.5}
        - {frame: 1, value: -11.3}
        - {frame: 2, value: -13.3}
        - {frame: 3, value: -14}
        - {frame: 4, value: -13.3}
        - {frame: 5, value: -11.5}
      y: 0
      z: 0
    translation: {x: 0, y: 34, z: 0}
  - joint: 3
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 18.4}
        - {frame: 1, value: 24.35}
        - {frame: 2, value: 28.5}
        - {frame: 3, value: 30}
        - {frame: 4, value: 28.5}
        - {frame: 5, value: 24}
      y: 0
      z: 0
    translation: {x: 0, y: 34, z: 0}
  - joint: 4
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 21.4}
        - {frame: 1, value: 28.4}
        - {frame: 2, value: 33.3}
        - {frame: 3, value: 35}
        - {frame: 4, value: 33.3}
        - {frame: 5, value: 28.4}
      y: 0
      z:
        step: 2
        keys:
          - {frame: 0, value: 0}
          - {frame: 2, value: 0}
          - {frame: 4, value: 0}
          - {frame: 5, value: 2.2}
    translation: {x: 28, y: 25, z: 0}
  - joint: 5
    scale: {x: 1, y: 1, z: 1}
    rotation: {x: 0, y: 0, z: 0}
    translation: {x: 0, y: -24, z: 0}
  - joint: 6
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 21.4}
        - {frame: 1, value: 28.4}
        - {frame: 2, value: 33.3}
        - {frame: 3, value: 35}
        - {frame: 4, value: 33.3}
        - {frame: 5, value: 28.4}
      y: 0
      z:
        step: 2
        keys:
          - {frame: 0, value: 0}
          - {frame: 2, value: 0}
          - {frame: 4, value: 0}
          - {frame: 5, value: -2.2}
    translation: {x: -28, y: 25, z: 0}
  - joint: 7
    scale: {x: 1, y: 1, z: 1}
    rotation: {x: 0, y: 0, z: 0}
    translation: {x: 0, y: -24, z: 0}
  - joint: 8
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: -23.2}
        - {frame: 1, value: -30.85}
        - {frame: 2, value: -36.1}
        - {frame: 3, value: -38}
        - {frame: 4, value: -36.1}
        - {frame: 5, value: -30.85}
      y: 0
      z: 0
    translation: {x: 10, y: -6, z: 0}
  - joint: 9
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 44}
        - {frame: 1, value: 58.45}
        - {frame: 2, value: 68.5}
        - {frame: 3, value: 72}
        - {frame: 4, value: 68.5}
        - {frame: 5, value: 58.9}
      y: 0
      z: 0
    translation: {x: 0, y: -30, z: 0}
  - joint: 10
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: -23.2}
        - {frame: 1, value: -30.85}
        - {frame: 2, value: -36.1}
        - {frame: 3, value: -38}
        - {frame: 4, value: -36.1}
        - {frame: 5, value: -30.85}
      y: 0
      z: 0
    translation: {x: -10, y: -6, z: 0}
  - joint: 11
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x:
        - {frame: 0, value: 44}
        - {frame: 1, value: 58.45}
        - {frame: 2, value: 68.5}
        - {frame: 3, value: 72}
        - {frame: 4, value: 68.5}
        - {frame: 5, value: 58.9}
      y: 0
      z: 0
    translation: {x: 0, y: -30, z: 0}
layout:  # only for getting the original bytes back; safe to delete
  shape: 0xa3006889
  size: 672
  places:
    - [24, 76, 168, 236, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 7, 1, 1, 0]
    - [0, 0, 7, 0, 0, 0, 0, 7, 0, 0, 0, 8, 0, 0, 0, 0, 13, 0]
    - [0, 0, 8, 0, 0, 0, 0, 19, 0, 25, 9, 10, 0, 0, 0, 0, 0, 0]
    - [0, 0, 11, 0, 0, 0, 0, 19, 0, 29, 12, 10, 0, 0, 0, 0, 0, 0]
    - [0, 0, 11, 0, 0, 0, 0, 33, 0, 0, 13, 14, 0, 0, 0, 0, 39, 0]
    - [0, 0, 15, 0, 0, 0, 0, 33, 0, 0, 16, 14, 0, 0, 0, 0, 39, 0]
    - [0, 0, 15, 0]
  patches:
    - at: 668
      bytes: "01020304"
