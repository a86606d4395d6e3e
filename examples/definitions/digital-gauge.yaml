format: 1
id: LAB-DG-01
edition: "1"
name:
  en: Digital pressure gauges
  zh: 数字压力计
about:
  en: A lab's own procedure, written as an exercise. Its limits are made up.
  zh: 作为练习编写的实验室自编方法，其中的限值是虚构的。
purpose: verification

tables:
  - clause: "4.1"
    rows: |
      class    | leastPoints | seriesCount | roomTolerance
      0.02     | 9           | 4           | 1 °C
      0.05     | 9           | 4           | 2 °C
      0.1, 0.2 | 5           | 2           | 5 °C
      0.5      | 5           | 2           | 5 °C

measurements:
  zero0: { en: Zero at the start, zh: 起始零位示值, unit: pressure }
  zero15: { en: Zero after 15 min, zh: 15 min 零位示值, unit: pressure }
  zero30: { en: Zero after 30 min, zh: 30 min 零位示值, unit: pressure }
  zero45: { en: Zero after 45 min, zh: 45 min 零位示值, unit: pressure }
  zero60: { en: Zero after 60 min, zh: 60 min 零位示值, unit: pressure }

formulas:
  mpe: class * span / 100
  zeroDrift: max(abs(zero15 - zero0), abs(zero30 - zero0), abs(zero45 - zero0), abs(zero60 - zero0))
  hysteresis: max(abs(down - up))
  repeatability: max(max(up) - min(up), max(down) - min(down))
  change: asFound(meanError) - previousError

items:
  appearance:
    en: Appearance
    zh: 外观
    clause: "5.1"
    required: [first, subsequent]
  zero_drift:
    en: Zero drift in one hour
    zh: 零位漂移
    clause: "4.2"
    required: [first, subsequent]
    value: zeroDrift
    limit: mpe / 2
  error:
    en: Indication error
    zh: 示值误差
    clause: "4.1"
    value: indication - pressure
    limit: mpe
  hysteresis:
    en: Hysteresis
    zh: 回程误差
    clause: "4.3"
    value: hysteresis
    limit: mpe
  stability:
    en: Stability since the last certificate
    zh: 周期稳定性
    clause: "4.4"
    required: no
    value: change
    limit: mpe

points:
  clause: "6.3"
  least: leastPoints
  series: seriesCount
  preloads: 2
  include: [upper]

room:
  clause: "6.1"
  lowest: 20 °C - roomTolerance
  highest: 20 °C + roomTolerance
  humidity: 85 %
  soak: 2 h

standard:
  clause: "6.2"
  maxMpe: mpe / 3

interval:
  clause: "7"
  months: 12

uncertainty:
  terms:
    resolution: { en: Resolution, zh: 分辨力, halfWidth: resolution / 2 }
    repeatability: { en: Repeatability, zh: 重复性, halfWidth: repeatability / 2 }
    hysteresis: { en: Hysteresis, zh: 回程误差, halfWidth: hysteresis / 2 }

columns:
  mean: { en: Mean indication, zh: 平均示值 }
  meanError: { en: Mean error, zh: 平均误差 }
  hysteresis: { en: Hysteresis, zh: 回程误差 }
  expandedU: { en: Expanded uncertainty, zh: 扩展不确定度 }
  mpe: { en: MPE, zh: 最大允许误差 }

examples:
  - about: A gauge of class 0.2 that was adjusted
    record:
      kind: SUBSEQUENT
      date: 2026-03-12
      place: 压力实验室 201
      customer: 示例仪表有限公司
      instrument:
        name: 数字压力计
        manufacturer: 示例仪器厂
        model: DG-1000
        serial: "0417"
        accuracyClass: 0.2
        range: { lower: 0, upper: 1000, unit: kPa }
      standard:
        name: 压力控制器
        serial: STD-0071
        certificate: C2025-0071
        validUntil: 2026-10-31
        accuracyClass: 0.02
        range: { lower: 0, upper: 1, unit: MPa }
        mpe: { percentOfSpan: 0.02 }
      environment: { temperaturesC: [21.0, 21.3], humidityPercent: 50, soakHours: 2 }
      indicator:
        resolution: 0.1
        checks: [{ id: appearance, ok: yes }]
        measurements:
          - { id: zero0, value: 0.0 }
          - { id: zero15, value: 0.1 }
          - { id: zero30, value: -0.3 }
          - { id: zero45, value: -0.2 }
          - { id: zero60, value: 0.2 }
        previous:
          - { pressure: 500, meanError: 0.4 }
          - { pressure: 1000, meanError: 0.9 }
    asFound: |
      pressure | up     | down
      0        | 0.0    | 0.2
      250      | 250.6  | 250.8
      500      | 501.2  | 501.6
      750      | 751.9  | 752.1
      1000     | 1002.6 | 1002.6
    readings: |
      pressure | up     | down
      0        | 0.0    | 0.1
      250      | 249.9  | 250.2
      500      | 499.9  | 500.3
      750      | 750.1  | 750.4
      1000     | 1000.2 | 1000.2
    expect:
      verdict: PASS
      items: |
        item       | value | limit
        zero_drift | 0.30  | 1.00
        error      | 0.40  | 2.00
        hysteresis | 0.40  | 2.00
        stability  | 1.70  | 2.00
      points: |
        pressure | meanError | expandedU
        500      | 0.10      | 0.332
