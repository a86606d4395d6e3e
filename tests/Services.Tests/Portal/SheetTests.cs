using System.Collections;
using System.Text.RegularExpressions;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Portal;

public sealed partial class SheetTests(Systems systems, Chromium chromium)
{
    private const string ColumnIds =
        "cells => [...document.querySelector(cells).closest('tr').querySelectorAll('[data-saved]')].map(cell => cell.id.split('/').pop())";

    public static TheoryData<string> ProcedureIds =>
        [.. Procedures.All.Select(it => it.Id), .. DefinitionTemplates.Ids];

    [Theory]
    [MemberData(nameof(ProcedureIds))]
    public async Task Every_field_has_a_cell_and_an_example_entered_there_gives_the_examples_result(string procedure)
    {
        var whole = Procedures.Of(new() { Procedure = procedure }).Example;
        var form = Procedures.Of(whole).Form(whole);
        var example = procedure.Replace(' ', '-');
        var (lab, id) = await OpenBareAsync(whole);
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + id, "zh");
        await tab.SeeAsync("尚缺");
        await tab.ShootAsync("bare-" + example);

        var present = (await lab.Reader.Client.VerificationAsync(id)).Record;
        foreach (var box in form.Sections.OfType<FormBoxes>().SelectMany(section => section.Boxes))
        {
            var value = box.Path.Parent.Get(whole) is IMessage owner ? box.Field.ValueIn(owner) : null;
            var bounds = (box.Bound?.Path.Get(whole) as IList<double>)?.Select(bound => $">{bound}") ?? [];
            var values = (value as IList ?? new[] { value }).OfType<object>().Select(one => Typed(one, box.Field));
            if (
                !IsInHeading(box.Path)
                && box.Path.Get(present) is null
                && values.Concat(bounds).ToList() is [_, ..] texts
            )
            {
                await tab.PasteAsync($"[id='{box.Path}{(box.Field.IsRepeated ? "[0]" : "")}']", [texts]);
            }
        }

        await tab.Page.EvaluateExpressionAsync(
            "[...document.querySelectorAll('.sheet button')].filter(button => button.textContent === '显示全部列').forEach(button => button.click())"
        );
        await tab.UntilAsync(
            "all columns",
            "() => ![...document.querySelectorAll('.sheet button')].some(button => button.textContent === '显示全部列')"
        );
        foreach (var table in form.AllSections.OfType<FormTable>().Where(table => !IsInHeading(table.Home)))
        {
            await EnterAsync(tab, table, whole);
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

        var ids = await tab.Page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('[data-saved]')].map(cell => cell.id)"
        );
        var cells = ids.Select(cell => Decoration().Replace(RowAndStroke().Replace(cell, "."), "").Replace(',', '.'))
            .ToHashSet();
        Assert.DoesNotContain(Leaves(form), path => !cells.Contains(path));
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
        Assert.Equal(areas.Select(point => $"{point.Values["areaCm2"]:F9}").Append(""), shown);

        await tab.TypeAsync("New row Nominal pressure", "1");
        await tab.SeeAsync("fill in this row's \"Mark\" first", ".cause");
        await (await tab.FieldAsync("New row Nominal pressure")).PressAsync("Escape");
        await tab.TypeAsync("New row Mark", "A.5");
        await (await tab.FieldAsync("A.5 Density")).FocusAsync();
        await tab.Page.Keyboard.DownAsync("Control");
        await tab.Page.Keyboard.PressAsync("d");
        await tab.Page.Keyboard.UpAsync("Control");
        await tab.SavedAsync();
        await tab.TypeAsync("A.5 Mark", "B5");
        await tab.AnswerAsync(null, ("Reason", "Wrong mark"));
        await tab.HoldsAsync("B5 Density", "7800");

        await (await tab.FieldAsync("Rotation time (2)")).PressAsync("Delete");
        await tab.TypeOnAsync("");
        await tab.AnswerAsync(null, ("Reason", "The stopwatch slipped"));
        await tab.SavedAsync();
        await tab.HoldsAsync("Rotation time (2)", "");
        await tab.HoldsAsync("Rotation time (3)", "377");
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
                new Weight { Id = "B5", DensityKgM3 = 7800 },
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

    private static string Typed(object? value, FieldDescriptor field) => Cells.Format(value, field, Language.Chinese);

    private static bool IsInHeading(FieldPath path) =>
        path.Steps[0].Field.JsonName
            is "procedure"
                or "kind"
                or "instrument"
                or "standard"
                or "meter"
                or "measurementStandard"
                or "auxiliaries"
                or "definition";

    /// <summary>Every field of the schema that a verifier enters.</summary>
    private static IEnumerable<string> Leaves(RecordForm form) =>
        Record
            .Descriptor.Fields.InFieldNumberOrder()
            .Where(field => field.RealContainingOneof is null || field == form.Procedure.Body)
            .SelectMany(field => FieldPath.Root.Then(field).LeafPaths())
            .Where(path => !IsInHeading(path) && !form.Boxes.Any(box => path.Equals(box.Bound?.Path)))
            .Select(path => path.ToString())
            .Where(path => !NamedOtherwise().IsMatch(path))
            .Where(path =>
                !path.Contains(".checks.", StringComparison.Ordinal)
                || form.Boxes.Any(box => box.Path.Parent.Steps is [.., { Keys: not null }])
            );

    /// <summary>Pastes a list as one block, in the columns that its table shows.</summary>
    private static async Task EnterAsync(Tab tab, FormTable table, Record whole)
    {
        var span = table.Home.Parent.Field.IsRepeated ? table.Home.Parent.At(0).Get(whole) as IMessage : null;
        var list = span is null ? table.Home : table.Home.Parent.At(span.KeysAlone()).Then(table.Home.Field);
        var standing = (list.Get(whole) as IList)?.Cast<IMessage>().Where(it => it.WhySuperseded() == "").ToList()
            ?? [];
        if (standing.Count == 0)
        {
            return;
        }

        var cells = $"[id^='{list}/']";
        var columns = await ColumnsAsync();
        while (
            table.Series is { } series
            && standing.Exists(it =>
                !columns.Any(id => id.StartsWith($"{series.Cycle.ValueIn(it)},", StringComparison.Ordinal))
            )
        )
        {
            await tab.Page.EvaluateFunctionAsync(
                "cells => document.querySelector(cells).closest('section').querySelector('.actions button').click()",
                cells
            );
            await tab.UntilAsync(
                "another cycle",
                $"(cells, count) => ({ColumnIds})(cells).length > count",
                cells,
                columns.Length
            );
            columns = await ColumnsAsync();
        }

        var rows = standing.GroupBy(element => table.Series?.Pressure.ValueIn(element) ?? standing.IndexOf(element));
        await tab.PasteAsync(cells, rows.Select(row => columns.Select(column => TextOf(row, column.Split(',')))));

        Task<string[]> ColumnsAsync() => tab.Page.EvaluateFunctionAsync<string[]>(ColumnIds, cells);

        string TextOf(IEnumerable<IMessage> row, string[] column)
        {
            var path = PathParser.JsonPath(table.Element, column[^1]);
            var element = row.FirstOrDefault(it =>
                column is not [var cycle, var stroke, _]
                || $"{table.Series!.Cycle.ValueIn(it)}{table.Series.Stroke.ValueIn(it)}" == cycle + stroke
            );

            // A planned row has a stroke, which a blank would leave as it is.
            return Typed(path.Get(element) ?? (path.Field.Name == "stroke" ? Stroke.Up : null), path.Field);
        }
    }

    [GeneratedRegex(@"/\d+/(\d+,(Up|Down),)?")]
    private static partial Regex RowAndStroke();

    [GeneratedRegex(@"\[[^\]]*\]|#\d+")]
    private static partial Regex Decoration();

    // A span is named by its ends, a reading's cycle and stroke by its column, and an item by its label.
    [GeneratedRegex(
        @"superseded$|spans\.(lower|upper)$|(readings|asFound)\.(cycle|stroke)$|checks\.id$|\.measurements\."
    )]
    private static partial Regex NamedOtherwise();

    private async Task<(TestLab Lab, string Id)> OpenBareAsync(Record whole)
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        if (DefinitionTemplates.Text(whole.Procedure) is { } template)
        {
            await StaffedLab.AdoptAsync(lab.Accounts, template);
        }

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
