using System.Globalization;
using Calibration.Contracts.Benches;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Portal;
using PuppeteerSharp;
using State = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Batches;

public sealed class SharedSheetTests(Systems systems, Chromium chromium)
{
    private const string FirstReading = "[id*='readings[']:not([id^=all])";

    public static TheoryData<string> SeriesProcedures =>
        [.. Procedures.All.Where(it => it.Bench is SeriesMethod).Select(it => it.Id), .. DefinitionTemplates.Ids];

    [Fact]
    public async Task An_orders_transmitters_are_opened_read_on_one_sheet_and_submitted_with_one_password()
    {
        var manifold = await Manifold.CreateAsync(systems, Manifold.Transmitters, 4);
        var (lab, order) = (manifold.Lab, await manifold.OrderAsync(new()));
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/batches/new?order=" + order.Id);
        await tab.FillAsync("Kind", "Subsequent");
        await tab.SeeAsync("STD-", ".choices");
        await tab.ShootAsync("batch-new");
        await tab.ClickAsync("Open the records (4)");

        await tab.TypeAsync("Relative humidity", "520");
        await tab.SeeAsync("(G-1, G-2, G-3, G-4)", ".sheet .cause");
        foreach (
            var (label, text) in new[]
            {
                ("Relative humidity", "52"),
                ("Room temperature (1)", "20.1"),
                ("Soak time", "3"),
            }
        )
        {
            await tab.TypeAsync(label, text);
        }

        await tab.TypeAsync("G-2 Insulation resistance (1)", "300");
        await tab.TypeAsync("Insulation resistance (1)", ">500");
        await (await tab.FieldAsync("Appearance")).PressAsync("1");
        await tab.SavedAsync();
        var points = await PointsAsync(tab);
        await tab.PasteAsync(
            "[id^='all|'][id*='readings[']",
            points.Select(point =>
                new object?[] { point, 4.001m + (8 * point), 4.002m + (8 * point), 4.1m + (8 * point) }
            )
        );
        await tab.SeeAsync("Fail", "thead th:nth-child(5)");
        await tab.SeeAsync("Pass", "thead th:nth-child(3)");
        await tab.TypeAsync("G-1 Cycle 1 Up 0 MPa Output", "4.003");
        await tab.SeeAsync("4.001 mA → 4.003 mA", "dialog");
        await tab.AnswerAsync(null, ("Reason", "Misread"));
        await tab.SavedAsync();
        await tab.ShootAsync("batch-sheet");
        var batchId = tab.Path.Split('/')[^1];
        await using (var chinese = await chromium.SignInAsync(lab, lab.Verifier, tab.Path, "zh"))
        {
            await chinese.SeeAsync("不合格", "thead th:nth-child(5)");
            await chinese.ShootAsync("batch-sheet");
        }

        await tab.ClickAsync("Sign and submit all");
        await tab.SeeAsync("G-3: Failed: ", "dialog");
        await tab.SeeAsync("left open: G-4", "dialog");
        await tab.ShootAsync("batch-submit");
        await tab.AnswerAsync(null, ("Your password", lab.Verifier.Password));
        await tab.SeeAsync("Submitted: 3.");

        var records = await manifold.ReadAsync(batchId);
        Assert.Equal([false, false, false, true], records.Select(it => it.State == State.Open));
        Assert.Equal(
            [
                [500.0],
                [],
                [500],
                [500],
            ],
            records.Select(it => it.Record.Transmitter.InsulationAboveMohm.ToArray())
        );
        Assert.Equal([300], records[1].Record.Transmitter.InsulationMohm);
        Assert.Equal(order.Items.Select(item => item.Id), records.Select(it => it.OrderItemId));
        Assert.Equal(
            "Misread",
            Assert.Single(records[0].Record.Transmitter.Spans[0].Readings, it => it.Superseded.Length > 0).Superseded
        );
        Assert.All(records[1].Record.Transmitter.Spans[0].Readings, reading =>
            Assert.Equal(
                (true, reading.Pressure, Math.Round(4.002 + (8 * reading.Pressure), 6)),
                (reading.HasActualPressure, reading.ActualPressure, reading.Output)
            )
        );
    }

    [Theory]
    [MemberData(nameof(SeriesProcedures))]
    public async Task Any_series_is_read_along_the_row_and_each_value_goes_to_its_own_record(string procedure)
    {
        var manifold = await Manifold.CreateAsync(systems, procedure, 2);
        var info = Procedures.Of(manifold.Example);
        var (series, request) = ((SeriesMethod)info.Bench, manifold.Request());
        foreach (var (index, member) in request.Members.Index())
        {
            member.Record = manifold.Whole(index + 1);
            series.ClearRows(member.Record);
        }

        var batchId = (await manifold.Api.Batches.OpenBatchAsync(request)).BatchId;
        await using var tab = await chromium.SignInAsync(
            manifold.Lab,
            manifold.Lab.Verifier,
            "/batches/" + batchId,
            "zh"
        );

        var first = (IElementHandle)
            await tab.UntilAsync(
                "a reading",
                "cell => document.querySelector('.sheet[data-ready] ' + cell)",
                FirstReading
            );
        await first.FocusAsync();
        var value = info.Output(manifold.Example)?.Lower ?? manifold.Example.Instrument.Range.Lower;
        double[] typed = [Math.Round(value + 0.001, 6), Math.Round(value + 0.002, 6)];
        await tab.TypeOnAsync([.. typed.Select(number => number.ToString(CultureInfo.InvariantCulture))]);
        await tab.SavedAsync();
        await tab.ShootAsync("batch-" + procedure.Replace(' ', '-'));

        var readings = (await manifold.ReadAsync(batchId)).Select(record =>
            record.Entries.MaxBy(entry => entry.Id)!.Value.ToString()
        );
        Assert.All(readings.Zip(typed), pair =>
            Assert.Matches(FormattableString.Invariant($"\"readings\".*: {pair.Second} }}"), pair.First)
        );
    }

    [Fact]
    public async Task Many_files_make_a_batch_whose_records_follow_one_another_by_keyboard()
    {
        var manifold = await Manifold.CreateAsync(systems, Manifold.Transmitters, 2);
        using var folder = new TestFolder();
        string[] files = [.. Enumerable.Range(1, 4).Select(number => Path.Combine(folder.Root, $"{number}.json"))];
        foreach (var (index, file) in files.Index())
        {
            await File.WriteAllTextAsync(file, index == 1 ? "{" : manifold.Whole(index == 2 ? 2 : 1).ToString());
        }

        await using var tab = await chromium.SignInAsync(manifold.Lab, manifold.Lab.Verifier, "/batches/new", "zh");
        var drop = await tab.UntilAsync(
            "a place for files",
            "() => [...document.querySelectorAll('[type=file]')].find(it => it._blazorInputFileNextFileId !== undefined)"
        );
        await ((IElementHandle)drop).UploadFileAsync(files);
        await tab.SeeAsync("已有一份未完成的记录", ".dropped");
        await tab.ClickAsync("全选");
        await tab.SeeAsync("STD-", ".choices");
        await tab.ShootAsync("batch-files");
        Assert.Equal(
            ["已导入", "未导入", "已导入", "未导入"],
            await tab.Page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('.dropped .badge')].map(it => it.textContent.trim())"
            )
        );
        await tab.ClickAsync("前往批次记录表");
        await tab.SeeAsync("批次（2 件）");
        var batchId = tab.Path.Split('/')[^1];
        await tab.ClickAsync("G-1");
        await tab.SeeAsync("下一份 G-2");
        await tab.UntilAsync("the form's script", "() => document.querySelector('.sheet[data-ready]')");
        await tab.Page.FocusAsync("#environment\\.temperaturesC\\[2\\]");
        await tab.Page.Keyboard.TypeAsync("20.4");
        await tab.Page.Keyboard.DownAsync("Alt");
        await tab.Page.Keyboard.PressAsync("PageDown");
        await tab.Page.Keyboard.UpAsync("Alt");

        await tab.SeeAsync("上一份 G-1");
        await tab.UntilAsync("the same cell", "() => document.activeElement.id === 'environment.temperaturesC[2]'");
        await tab.ShootAsync("batch-member");
        Assert.Equal(
            [true, false],
            (await manifold.ReadAsync(batchId)).Select(it => it.Record.Environment.TemperaturesC.Contains(20.4))
        );
    }

    /// <summary>The nominal pressure of each row of readings.</summary>
    private static async Task<decimal[]> PointsAsync(Tab tab) =>
        await tab.Page.EvaluateExpressionAsync<decimal[]>(
            "[...document.querySelectorAll(`[id^='all|'][id*='readings[']`)].map(cell => parseFloat(cell.closest('tr').cells[0].textContent))"
        );
}
