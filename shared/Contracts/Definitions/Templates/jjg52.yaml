# Dial gauges, after JJG 52-2013. / 弹性元件式一般压力表，依据 JJG 52-2013。
#
# THIS TEMPLATE COMES FROM SECOND-HAND SOURCES. Its writers did not have the regulation's text.
# (R) marks what is only recalled, and so is every clause number. Check each line against your
# lab's own copy before you adopt it, and then rewrite "about".
# 本模板依据二手资料编写，编写时没有规程原文。标 (R) 的内容及全部条款号仅凭记忆。
# 采用前请逐行对照本实验室的规程文本核对，并改写 about。
format: 1
id: JJG 52-2013
edition: "1"
name:
  en: Elastic-element pressure, pressure-vacuum and vacuum gauges for general use
  zh: 弹性元件式一般压力表、压力真空表和真空表
about:
  en: This template comes from second-hand sources, and not from the regulation's own text.
  zh: 本模板依据二手资料编写，未对照规程原文。
# Words in a ledger's names that suggest it, and with "-" that rule it out. / 台账中据名称推荐本规程的词；带“-”的表示排除。
instruments: [压力表, 真空表, pressure gauge, pressure gage, vacuum gauge, dial gauge,
  -数字, -数显, -精密, -标准, -差压, -膜盒, -digital, -differential, -test, -piston]
purpose: verification
since: 2013-01-01 # The year in its number; the day on which it took effect is not known.

tables:
  - clause: "5.1"
    rows: |
      class    | ordinaryShare | topShare
      1.0      | 1.0 %         | 1.6 %
      1.6, 1.5 | 1.6 %         | 2.5 %
      2.5      | 2.5 %         | 4.0 %
      4.0      | 4.0 %         | 4.0 %

formulas:
  # Sources disagree on these three. Write yes or no. / 以下三点各资料说法不一，请填 yes 或 no。
  # Do hysteresis and tap widen in the top band? / 回程误差和轻敲位移的限值在上限段是否放宽？
  widenInTopBand: yes
  # Is the reading before the tap judged as an error? / 轻敲前的示值是否计入示值误差？
  judgeUntapped: yes
  # Is a compound gauge's span its upper less its lower limit? If no, each side of zero has its own.
  # 压力真空表的量程是否取上限与下限之差？若为 no，则压力部分与真空部分各取其量程。
  wholeCompoundSpan: yes

  isVacuum: upper <= 0
  isCompound: and(lower < 0, upper > 0)
  spanOfSide: if(pressure < 0, -lower, upper)
  spanInUse: if(isCompound, if(wholeCompoundSpan, span, spanOfSide), span)

  # From 90 % of the upper limit; on a vacuum gauge, the deepest tenth. / 上限的 90 % 起；真空表为最深的十分之一。
  inTopBand: if(isVacuum, pressure <= lower + 10 % * span, pressure >= 90 % * upper)
  ordinaryMpe: ordinaryShare * spanInUse
  mpe: if(inTopBand, topShare * spanInUse, ordinaryMpe)
  hysteresisLimit: if(widenInTopBand, mpe, ordinaryMpe)

  tappedError: abs(indication - pressure)
  error: if(judgeUntapped, max(tappedError, abs(untapped - pressure)), max(tappedError))
  hysteresis: max(abs(down - up))
  tap: max(abs(indication - untapped))
  meanUp: mean(up)
  meanDown: mean(down)

items:
  appearance:
    en: Appearance
    zh: 外观
    clause: "6.1"
    required: [first, subsequent] # (R)
  zero:
    en: Zero position
    zh: 零位误差
    clause: "5.2"
  error:
    en: Indication error
    zh: 示值误差
    clause: "5.3"
    value: error
    limit: mpe
  hysteresis:
    en: Hysteresis
    zh: 回程误差
    clause: "5.4"
    value: hysteresis
    limit: hysteresisLimit
  tap:
    en: Shift on tapping
    zh: 轻敲位移
    clause: "5.5"
    value: tap
    limit: hysteresisLimit / 2
  pointer:
    en: Smooth travel of the pointer
    zh: 指针偏转平稳性
    clause: "5.6"
  oil_free:
    en: Freedom from oil (oxygen gauges)
    zh: 氧气压力表禁油要求
    clause: "6"
    required: no
  contacts:
    en: Electric contacts
    zh: 电接点装置
    clause: "5.7"
    required: no

points:
  clause: "7.3"
  least: 5 # (R)
  series: 2 # up, down
  include: [upper]
  reach: if(isVacuum, -90 % * min(-lower, barometer), none)
  step: division / 5

room:
  clause: "7.1"
  lowest: 15 °C
  highest: 25 °C
  humidity: 85 %
  soak: 2 h

standard:
  clause: "7.1"
  maxMpe: ordinaryMpe / 4

interval:
  clause: "7.5"
  months: 6

columns:
  meanUp: { en: Up stroke, zh: 升压示值 }
  meanDown: { en: Down stroke, zh: 降压示值 }
  error: { en: Largest error, zh: 示值误差 }
  hysteresis: { en: Hysteresis, zh: 回程误差 }
  tap: { en: Shift on tapping, zh: 轻敲位移 }
  mpe: { en: MPE, zh: 最大允许误差 }

# The readings are simulated. The results hold whichever way the three points above are settled.
# 读数为模拟数据。无论上述三点如何取舍，结果都成立。
examples:
  - about: A gauge of class 1.6 that passes
    record:
      kind: SUBSEQUENT
      date: 2026-03-12
      place: 压力实验室 201
      customer: 示例仪表有限公司
      instrument:
        name: 压力表
        manufacturer: 示例仪器厂
        model: Y-100
        serial: "260312"
        accuracyClass: 1.6
        range: { lower: 0, upper: 1, unit: MPa }
      standard:
        name: 数字压力计
        serial: STD-0052
        certificate: C2025-0052
        validUntil: 2026-10-31
        accuracyClass: 0.05
        range: { lower: 0, upper: 1.6, unit: MPa }
        mpe: { percentOfSpan: 0.05 }
      environment: { temperaturesC: [20.4, 20.6], humidityPercent: 48, soakHours: 3 }
      indicator:
        division: 0.02
        checks: [{ id: appearance, ok: yes }, { id: zero, ok: yes }, { id: pointer, ok: yes }]
    readings: |
      pressure | up    | untapped | down  | untapped
      0        | 0.000 | 0.000    | 0.000 | 0.000
      0.2      | 0.200 | 0.200    | 0.204 | 0.204
      0.4      | 0.400 | 0.396    | 0.404 | 0.404
      0.6      | 0.600 | 0.600    | 0.608 | 0.608
      0.8      | 0.804 | 0.804    | 0.804 | 0.804
      1.0      | 1.008 | 1.008    | 1.008 | 1.008
    expect:
      verdict: PASS
      items: |
        item       | outcome | value  | limit
        error      | PASS    | 0.0080 | 0.0160
        hysteresis | PASS    | 0.0080 | 0.0160
        tap        | PASS    | 0.0040 | 0.0080
      points: |
        pressure | mpe
        0.8      | 0.0160
        1.0      | 0.0250

  - about: A vacuum gauge of class 2.5, with an error that only its deepest tenth may have
    record:
      kind: IN_SERVICE
      date: 2026-03-12
      instrument: { serial: "260313", accuracyClass: 2.5, range: { lower: -100, upper: 0, unit: kPa } }
      standard:
        serial: STD-0053
        validUntil: 2026-10-31
        range: { lower: -100, upper: 100, unit: kPa }
        mpe: { percentOfSpan: 0.05 }
      environment: { temperaturesC: [21], humidityPercent: 48, soakHours: 2 }
      indicator:
        division: 2
        checks: [{ id: zero, ok: yes }, { id: pointer, ok: yes }]
    readings: |
      pressure | up    | untapped | down  | untapped
      -90      | -93.2 | -93.2    | -93.2 | -93.2
      -60      | -62.8 | -62.4    | -62.0 | -62.0
      -40      | -41.2 | -41.2    | -40.8 | -40.8
      -20      | -20.4 | -20.4    | -20.4 | -20.4
      0        | 0.0   | 0.0      | 0.0   | 0.0
    expect:
      verdict: FAIL
      items: |
        item       | outcome | value | limit
        error      | FAIL    | 2.80  | 2.50
        hysteresis | PASS    | 0.80  | 2.50
        tap        | PASS    | 0.40  | 1.25
      points: |
        pressure | error | mpe
        -90      | 3.20  | 4.00
