using System.Collections;
using System.Text.RegularExpressions;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Portal;

public sealed partial class SheetTests(Systems systems, Chromium chromium)
{
    private static readonly string[] Heading = ["procedure", "kind", "instrument", "standard", "meter", "superseded"];

    [Theory]
    [InlineData("piston-gauge")]
    [InlineData("dual-piston")]
    [InlineData("transmitter")]
    [InlineData("red-oil")]
    [InlineData("full-pressure")]
    public async Task Every_field_has_a_cell_and_an_example_entered_there_gives_the_examples_result(string example)
    {
        var whole = RecordFile.Read(Checkout.PathOf("examples", "records", example + ".json"));
        var (lab, id) = await OpenBareAsync(whole);
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + id, "zh");
        await tab.SeeAsync("尚缺");
        await tab.ShootAsync("bare-" + example);

        var present = (await lab.Reader.Client.VerificationAsync(id)).Record;
        foreach (
            var (path, field, value) in Values(whole, "")
                .Except(Values(present, ""))
                .Where(value => value.Value is not IList list || list[0] is double)
        )
        {
            await tab.PasteAsync(
                $"[id='{path}{(value is IList ? "[]" : "")}']",
                [
                    (value as IList ?? new[] { value })
                        .Cast<object>()
                        .Select(one => Cells.Format(one, field, Language.Chinese)),
                ]
            );
        }

        foreach (var (list, rows) in Tables(whole))
        {
            // The examples that are read by stroke have three cycles.
            for (var cycle = 2; cycle <= 3 && list.EndsWith("readings", StringComparison.Ordinal); cycle++)
            {
                await tab.Page.EvaluateExpressionAsync(
                    "[...document.querySelectorAll('.sheet button')].findLast(button => button.textContent === '增加循环').click()"
                );
                await tab.SeeAsync($"第 {cycle} 循环", "th");
            }

            await tab.PasteAsync($"[id^='{list}[]/']", rows);
        }

        var entered = (await lab.Reader.Client.VerificationAsync(id)).Record;
        var (expected, found) = (Evaluator.Evaluate(whole), Evaluator.Evaluate(entered));
        Assert.Equal(expected.Verdict, found.Verdict);
        Assert.Equal(
            expected.Items.Select(item => (item.Id, Math.Round(item.Value, 9))),
            found.Items.Select(item => (item.Id, Math.Round(item.Value, 9)))
        );
        Assert.All(expected.Values, value =>
            Assert.Equal(value.Value, found.Values[value.Key], Math.Abs(value.Value) * 1e-8)
        );
        await tab.ShootAsync("filled-" + example);
        await tab.ClickAsync("图表");
        await tab.UntilAsync(
            "a mark for each point",
            "least => document.querySelectorAll('.plots .mark').length >= least",
            expected.Points.Count
        );
        await tab.ShootAsync("plots-" + example);

        await tab.Page.EvaluateExpressionAsync(
            "[...document.querySelectorAll('.sheet button')].filter(button => button.textContent === '显示全部列').forEach(button => button.click())"
        );
        await tab.UntilAsync(
            "all columns",
            "() => ![...document.querySelectorAll('.sheet button')].some(button => button.textContent === '显示全部列')"
        );
        var ids = await tab.Page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('[data-saved]')].map(cell => cell.id)"
        );
        var cells = ids.Select(cell => Decoration().Replace(RowAndStroke().Replace(cell, "."), "").Replace(',', '.'))
            .ToHashSet();
        Assert.DoesNotContain(Leaves(Record.Descriptor, "", Procedures.Of(whole).Body), path => !cells.Contains(path));
    }

    [Fact]
    public async Task Readings_from_elsewhere_arrive_live_and_two_people_never_overwrite_each_other()
    {
        var (lab, id) = await OpenBareAsync(
            RecordFile.Read(Checkout.PathOf("examples", "records", "piston-gauge.json"))
        );
        var colleague = await lab.AddAsync(Role.Verifier);
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + id);
        const string Mine = "Up 20 MPa Test side Mass";

        await tab.TypeAsync("Relative humidity", "fifty");
        await tab.SeeAsync("fifty", ".cause");
        await tab.TypeAsync("Relative humidity", "150");
        await tab.SeeAsync("Not saved", ".cause");
        await tab.TypeAsync("Relative humidity", "50");
        await tab.SavedAsync();

        // The colleague's value lands while this one is being typed.
        await (await tab.FieldAsync(Mine)).TypeAsync("10.1827");
        await RecordAsync(
            new()
            {
                Test = new() { MassKg = 10.19 },
                Standard = new() { MassKg = 10.2255 },
            }
        );
        await tab.HoldsAsync("Up 20 MPa Standard side Mass", "10.2255");
        await tab.HoldsAsync(Mine, "10.1827");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.SeeAsync($"{colleague.Person.Name} has meanwhile made it 10.19 kg", ".cause");
        await tab.ShootAsync("clash");
        Assert.Equal(10.19, Assert.Single(await BalancesAsync()).Test.MassKg);

        await (await tab.FieldAsync(Mine)).PressAsync("Enter");
        await tab.AnswerAsync(null, ("Reason", "The trim was misread"));
        await tab.TypeAsync("Up 20 MPa Test side Piston temperature", "20.14");
        await tab.SavedAsync();
        Assert.Equal(
            [(10.19, 10.2255, 0, "The trim was misread"), (10.1827, 10.2255, 20.14, "")],
            (await BalancesAsync()).Select(point =>
                (point.Test.MassKg, point.Standard.MassKg, point.Test.TemperatureC, point.Superseded)
            )
        );

        await tab.GoAsync(tab.Path);
        await tab.HoldsAsync(Mine, "10.1827");
        await tab.AnswerAsync("Strike out Up 20 MPa", ("Reason", "The piston stuck"));
        await tab.HoldsAsync(Mine, "");
        Assert.All(await BalancesAsync(), point => Assert.NotEmpty(point.Superseded));

        async Task<IList<Balance>> BalancesAsync() =>
            (await lab.Reader.Client.VerificationAsync(id)).Record.PistonGauge.CrossFloat.Points;

        async Task RecordAsync(Balance balance) =>
            await colleague.Client.Verifications.RecordReadingsAsync(
                new()
                {
                    RequestId = CalibrationClient.NewRequestId(),
                    VerificationId = id,
                    Partial = true,
                    Readings = new()
                    {
                        PistonGauge = new()
                        {
                            CrossFloat = new()
                            {
                                Points =
                                {
                                    new Balance(balance) { Stroke = Stroke.Up, Pressure = 20 },
                                },
                            },
                        },
                    },
                }
            );
    }

    [Fact]
    public async Task Rows_are_added_changed_and_cleared_by_keyboard_and_each_shows_its_own_result()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var whole = RecordFile.Read(Checkout.PathOf("examples", "records", "piston-gauge.json"));
        var id = await lab.OpenAsync(whole);
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + id);

        // The record has a re-measured balance out of its order; the table has each in the order of the work.
        var areas = Evaluator
            .Evaluate(whole)
            .Points.OrderBy(point => point.Label == "DOWN")
            .ThenBy(point => point.Values["pressure"] * (point.Label == "DOWN" ? -1 : 1));
        await tab.SeeAsync("0.0997", ".result");
        var shown = await tab.Page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('[aria-label=Points] .result')].map(cell => cell.innerText)"
        );
        Assert.Equal(areas.Select(point => $"{point.Values["areaCm2"]:F8}").Append(""), shown);

        await tab.TypeAsync("New row Nominal pressure", "1");
        await tab.SeeAsync("fill in this row's \"Mark\" first", ".cause");
        await (await tab.FieldAsync("New row Nominal pressure")).PressAsync("Escape");
        await tab.TypeAsync("New row Mark", "A.5");
        await (await tab.FieldAsync("A.5 Density")).FocusAsync();
        await tab.Page.Keyboard.DownAsync("Control");
        await tab.Page.Keyboard.PressAsync("d");
        await tab.Page.Keyboard.UpAsync("Control");
        await tab.SavedAsync();
        await tab.TypeAsync("A.5 Mark", "5");
        await tab.AnswerAsync(null, ("Reason", "Wrong mark"));
        await tab.HoldsAsync("5 Density", "7800");

        await (await tab.FieldAsync("Rotation time (2)")).PressAsync("Delete");
        await tab.TypeOnAsync("");
        await tab.AnswerAsync(null, ("Reason", "The stopwatch slipped"));
        await tab.HoldsAsync("Rotation time (2)", "377");
        await tab.PasteAsync(
            "[aria-label='Up 20 MPa Standard side Mass']",
            [
                ["Mass", "Temperature"],
                [1, 20],
            ]
        );
        await tab.SeeAsync("Nothing was pasted");

        var gauge = (await lab.Reader.Client.VerificationAsync(id)).Record.PistonGauge;
        Assert.Equal([372, 377], gauge.RotationSeconds);
        Assert.Equal(
            [
                new()
                {
                    Id = "A.5",
                    DensityKgM3 = 7800,
                    Superseded = "Wrong mark",
                },
                new Weight { Id = "5", DensityKgM3 = 7800 },
            ],
            gauge.Weights.TakeLast(2)
        );
        Assert.Equal(whole.PistonGauge.CrossFloat, gauge.CrossFloat);
    }

    [Fact]
    public async Task A_transmitter_gets_another_span_with_planned_points_and_loses_it_again()
    {
        var (lab, id) = await OpenBareAsync(
            RecordFile.Read(Checkout.PathOf("examples", "records", "transmitter.json"))
        );
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + id);

        await tab.AnswerAsync("Add a span", ("Span lower end", "0"), ("Span upper end", "1000 kPa"));
        await tab.UntilAsync(
            "planned rows",
            "() => document.querySelectorAll('[aria-label=\"Span (0 to 1) MPa · Readings\"] tbody tr').length > 5"
        );
        await tab.SeeAsync("Span (0 to 2) MPa", "h2");
        await tab.AnswerAsync("Strike out this span", ("Reason", "Not asked for"));

        await tab.GoneAsync("[aria-label^='Span (0 to 1)']");
        Assert.Empty((await lab.Reader.Client.VerificationAsync(id)).Record.Transmitter?.Spans ?? []);
    }

    private static IEnumerable<(string Path, FieldDescriptor Field, object Value)> Values(
        IMessage message,
        string above
    ) =>
        from field in message.Descriptor.Fields.InFieldNumberOrder()
        where above.Length > 0 || !Heading.Contains(field.JsonName)
        let value = field.Accessor.GetValue(message)
        where
            field.HasPresence
                ? field.Accessor.HasValue(message)
                : value is not ("" or false or IList { Count: 0 }) && value.ToString() != "Unspecified"
        from inner in value is IMessage part
            ? Values(part, above + field.JsonName + ".")
            : [(above + field.JsonName, field, value)]
        select inner;

    private static IEnumerable<string> Leaves(MessageDescriptor message, string above, FieldDescriptor body) =>
        from field in message.Fields.InFieldNumberOrder()
        where
            above.Length > 0
                ? field.Name != "superseded"
                : !Heading.Contains(field.JsonName) && (field.RealContainingOneof is null || field == body)
        from path in field.FieldType == FieldType.Message
            ? Leaves(field.MessageType, above + field.JsonName + ".", body)
            : [above + field.JsonName]

        // A span is named by its ends, and a reading's cycle and stroke by its column.
        where !NamedOtherwise().IsMatch(path)
        select path;

    /// <summary>Each list as the rows of its printed table.</summary>
    private static IEnumerable<(string List, IEnumerable<object?[]> Rows)> Tables(Record record) =>
        record.BodyCase switch
        {
            Record.BodyOneofCase.PistonGauge when record.PistonGauge is var gauge =>
            [
                (
                    "pistonGauge.crossFloat.points",
                    gauge
                        .CrossFloat.Points.Where(point => point.Superseded.Length == 0)
                        .Select(point =>
                            (object?[])[point.Stroke, point.Pressure, .. Load(point.Standard), .. Load(point.Test)]
                        )
                ),
                (
                    "pistonGauge.weights",
                    gauge.Weights.Select(weight =>
                        new object?[]
                        {
                            weight.Id,
                            weight.Piston ? "是" : "",
                            weight.NominalPressure,
                            weight.HasSequence ? weight.Sequence : null,
                            weight.DensityKgM3,
                            weight.MassKg,
                        }
                    )
                ),
            ],
            Record.BodyOneofCase.DualPiston when record.DualPiston is var gauge =>
            [
                (
                    "dualPiston.kRun.points",
                    gauge.KRun.Points.Select(point =>
                        new object?[] { point.Stroke, point.SimpleKg, point.DifferentialKg }
                    )
                ),
                (
                    "dualPiston.areaRun.points",
                    gauge.AreaRun.Points.Select(point => new object?[] { point.Stroke, point.StandardKg, point.TestKg })
                ),
                (
                    "dualPiston.weights",
                    gauge.Weights.Select(weight =>
                        new object?[] { weight.Id, weight.NominalPressure, weight.DensityKgM3, weight.MassKg }
                    )
                ),
            ],
            Record.BodyOneofCase.Transmitter =>
            [
                (
                    "transmitter.spans[0,2].readings",
                    Pivot(record.Transmitter.Spans[0].Readings.Select(one => (one.Pressure, one.Output)))
                ),
            ],
            Record.BodyOneofCase.RedOil =>
            [
                (
                    "redOil.segments",
                    record.RedOil.Segments.Select(segment => new object?[] { segment.From, segment.Division })
                ),
                ("redOil.readings", Pivot(record.RedOil.Readings.Select(one => (one.Pressure, one.Indication)))),
            ],
            _ =>
            [
                (
                    "fullPressure.points",
                    record.FullPressure.Points.Select(point =>
                        (object?[])
                            [
                                point.Stroke == Stroke.Unspecified ? Stroke.Up : point.Stroke,
                                point.Pressure,
                                .. Load(point.Test),
                            ]
                    )
                ),
            ],
        };

    private static object?[] Load(PistonLoad load) => [load.MassKg, load.TemperatureC, load.DensityKgM3];

    private static IEnumerable<object?[]> Pivot(IEnumerable<(double Pressure, double Value)> readings) =>
        readings
            .GroupBy(reading => reading.Pressure)
            .Select(row => (object?[])[row.Key, .. row.Select(reading => (object)reading.Value)]);

    [GeneratedRegex(@"/\d+/(\d+,(Up|Down),)?")]
    private static partial Regex RowAndStroke();

    [GeneratedRegex(@"\[[^\]]*\]|#\d+")]
    private static partial Regex Decoration();

    [GeneratedRegex(@"spans\.(lower|upper)$|(readings|asFound)\.(cycle|stroke)$")]
    private static partial Regex NamedOtherwise();

    private async Task<(TestLab Lab, string Id)> OpenBareAsync(Record whole)
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.Registrar.Client.Register.RegisterFromRecordAsync(
            new() { RequestId = CalibrationClient.NewRequestId(), Record = whole }
        );
        var bare = new Record
        {
            Procedure = whole.Procedure,
            Kind = whole.Kind,
            Date = whole.Date,
            Instrument = whole.Instrument,
            Standard = whole.Standard,
            Meter = whole.Meter,
        };
        return (lab, await lab.OpenAsync(bare, register: false));
    }
}
