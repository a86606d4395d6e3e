# Calibration of pressure gauges, after DKD-R 6-1. / 压力表校准，依据 DKD-R 6-1。
#
# THIS TEMPLATE COMES FROM SECOND-HAND SOURCES. Its writers did not have the guideline's text.
# (R) marks what is only recalled, and so is every clause number. Remounting (series 5 and 6) and
# transducers are left out. Check each line against your lab's own copy before you adopt it, and
# then rewrite "about".
# 本模板依据二手资料编写，编写时没有指南原文。标 (R) 的内容及全部条款号仅凭记忆。
# 不含重新安装（第 5、6 测量列）和压力传感器。采用前请逐行对照本实验室的文本核对，并改写 about。
format: 1
id: DKD-R 6-1
edition: "1"
name:
  en: Calibration of pressure gauges
  zh: 压力表校准
about:
  en: This template comes from second-hand sources, and not from the guideline's own text.
  zh: 本模板依据二手资料编写，未对照指南原文。
purpose: calibration

tables:
  # Series alternate: 3 is up, down, up. The preloads are (R). / 测量列升降交替：3 即升、降、升。预压次数为 (R)。
  - clause: "7, 9"
    rows: |
      sequence | leastPoints | seriesCount | preloadCount | leastU | leastErrorSpan
      A        | 9           | 4           | 3            | -      | -
      B        | 9           | 3           | 2            | 0.04 % | 0.06 %
      C        | 5           | 2           | 1            | 0.30 % | 0.60 %

formulas:
  # Each reading less its cycle's first zero (R). / 各读数减去本循环起始的零点读数 (R)。
  meanUp: mean(up - atZero(up))
  meanDown: mean(down - atZero(up))
  mean: (meanUp + meanDown) / 2
  meanError: mean - pressure

  # f0, over whole cycles. / 零点偏差 f0，取完整循环。
  zeroDeviation: max(abs(atZero(down) - atZero(up)))

  # b′, between series of the same stroke, each less its own zero (R). / 重复性 b′：同向测量列各减自身零点 (R) 后之差。
  upFromZero: up - atZero(up)
  downFromZero: down - atZero(down)
  repeatability: max(max(upFromZero) - min(upFromZero), max(downFromZero) - min(downFromZero))

  # h, over whole cycles. / 回差 h，取完整循环。
  hysteresis: mean(abs(down - up))

  # r, doubled for a dial. / 分辨力 r，指针式加倍。
  r: if(given(division), 2 * resolution, resolution)

  errorSpan: max(expandedU + abs(meanError), leastErrorSpan * span)

  # Not from the guideline: the limit for a statement of conformity, and for drift.
  # 非指南内容：用于符合性声明和漂移分析的限值。
  classMpe: if(given(class), class * span / 100, none)
  mpe: if(given(statedMpe), statedMpe, classMpe)

points:
  clause: "7"
  least: leastPoints
  series: seriesCount
  preloads: preloadCount
  include: [upper]

room:
  clause: "6"
  lowest: 18 °C # (R)
  highest: 28 °C # (R)

standard:
  clause: "4"

uncertainty:
  # The standard's own term is always included. / 标准器引入的分量自动计入。
  terms:
    resolution: { en: Resolution, zh: 分辨力, halfWidth: r / 2 }
    zero: { en: Zero deviation, zh: 零点偏差, halfWidth: zeroDeviation / 2 }
    repeatability: { en: Repeatability, zh: 重复性, halfWidth: repeatability / 2 }
    hysteresis: { en: Hysteresis, zh: 回差, halfWidth: hysteresis / 2 }
  least: leastU * span

columns:
  mean: { en: Mean indication, zh: 平均示值 }
  meanError: { en: Error, zh: 示值误差 }
  repeatability: { en: Repeatability, zh: 重复性 }
  hysteresis: { en: Hysteresis, zh: 回差 }
  expandedU: { en: Expanded uncertainty, zh: 扩展不确定度 }
  errorSpan: { en: Error span, zh: 误差范围 }

# The readings are simulated. / 读数为模拟数据。
examples:
  - about: A digital gauge in sequence B
    record:
      date: 2026-03-12
      place: 压力实验室 201
      customer: 示例仪表有限公司
      instrument:
        name: 数字压力计
        manufacturer: 示例仪器厂
        model: DP-16
        serial: "260314"
        accuracyClass: 0.2
        range: { lower: 0, upper: 16, unit: bar }
      standard:
        name: 压力控制器
        serial: STD-0061
        certificate: C2025-0061
        validUntil: 2026-10-31
        accuracyClass: 0.02
        range: { lower: 0, upper: 20, unit: bar }
        mpe: { percentOfSpan: 0.02 }
      environment: { temperaturesC: [21.2, 21.4], humidityPercent: 48, soakHours: 3 }
      indicator: { sequence: B, resolution: 0.001 }
    readings: |
      pressure | up     | down   | up
      0        | 0.000  | 0.002  | 0.001
      2        | 2.001  | 2.005  | 2.003
      4        | 4.002  | 4.008  | 4.004
      6        | 6.003  | 6.010  | 6.006
      8        | 8.004  | 8.012  | 8.007
      10       | 10.006 | 10.013 | 10.008
      12       | 12.008 | 12.013 | 12.010
      14       | 14.010 | 14.013 | 14.011
      16       | 16.012 | 16.012 | 16.014
    expect:
      verdict: CALIBRATED
      points: |
        pressure | mean     | repeatability | hysteresis | expandedU | errorSpan
        0        | 0.00100  | 0.0000        | 0.0020     | 0.00640   | 0.00960
        8        | 8.00850  | 0.0020        | 0.0080     | 0.00676   | 0.01526
        16       | 16.01225 | 0.0010        | 0.0000     | 0.00640   | 0.01865
