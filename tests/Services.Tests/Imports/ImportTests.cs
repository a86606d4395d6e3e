using System.Text.Json;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Services.Tests.Registry;
using Grpc.Core;

namespace Calibration.Services.Tests.Imports;

public sealed class ImportTests(Systems systems)
{
    private static readonly LedgerKind[] Kinds = [LedgerKind.Customers, LedgerKind.Instruments, LedgerKind.Standards];

    [Fact]
    public async Task Every_kind_of_troublesome_ledger_is_read_rightly()
    {
        var desk = await Desk.OpenAsync(systems);
        using var expected = JsonDocument.Parse(
            await File.ReadAllBytesAsync(Checkout.PathOf("tests", "ledgers", "expected.json"))
        );
        var files = expected.RootElement.EnumerateObject().ToList();
        foreach (var file in files)
        {
            var report = await ImportAsync(
                desk,
                ImportRequests.Of(
                    file.Name,
                    await File.ReadAllBytesAsync(Checkout.PathOf("tests", "ledgers", file.Name))
                )
            );
            Assert.Equal((file.Name, 0, 0, true), (file.Name, report.Bad, report.UnreadTables, report.Applied));
        }

        var register = (await InstrumentsAsync(desk)).Select(ValuesOf).ToList();
        var wanted = files.SelectMany(file => file.Value.GetProperty("instruments").EnumerateArray()).ToList();
        Assert.Equal(wanted.Count, register.Count);
        Assert.All(wanted, instrument =>
            Assert.Contains(register, values =>
                instrument.EnumerateObject().All(value => Agrees(value.Value, values[value.Name]))
            )
        );

        static bool Agrees(JsonElement wanted, object? found) =>
            found is double number
                ? Math.Abs(number - wanted.GetDouble()) <= 1e-6 * Math.Abs(number)
                : wanted.ToString() == (string?)found;
    }

    [Theory]
    [InlineData("xlsx", "zh")]
    [InlineData("csv", "en")]
    public async Task An_export_changes_nothing_when_it_is_read_back_and_fills_another_lab_alike(
        string format,
        string language
    )
    {
        var (desk, other) = (await Desk.OpenAsync(systems), await Desk.OpenAsync(systems));
        await desk.IssueAsync(Chain.Gauge("2024-03-12"));
        await desk.IssueAsync(Chain.Transmitter("2024-04-01", "=1+1"));
        foreach (var kind in Kinds)
        {
            var example = await File.ReadAllTextAsync(
                Checkout.PathOf("examples", "ledgers", $"{kind}.csv".ToLowerInvariant())
            );
            var text = example
                .Replace("2026", "2022", StringComparison.Ordinal)
                .Replace("2025", "2021", StringComparison.Ordinal);
            var (first, second) = (
                await ImportAsync(desk, ImportRequests.Csv(text, kind)),
                await ImportAsync(desk, ImportRequests.Csv(text, kind))
            );
            Assert.Empty(first.Faults);
            Assert.Equal((0, 0, first.Added + first.Updated), (second.Added, second.Updated, second.Unchanged));
        }

        foreach (var kind in Kinds)
        {
            var export = await desk.Client.Register.ExportLedgerAsync(
                new()
                {
                    Kind = kind,
                    Format = format,
                    Language = language,
                }
            );
            var back = await ImportAsync(desk, ImportRequests.Of(export.Name, export.Content.ToByteArray(), kind));
            var elsewhere = await ImportAsync(
                other,
                ImportRequests.Of(export.Name, export.Content.ToByteArray(), kind)
            );

            Assert.Empty(back.Changes);
            Assert.Equal(
                (true, 0, 0, 0, elsewhere.Added),
                (back.Applied, back.Added, back.Updated, back.Bad, back.Unchanged)
            );
            Assert.Equal(await LinesAsync(desk, kind), await LinesAsync(other, kind));
        }

        Assert.Single((await other.Client.Instruments.ListInstrumentsAsync(new() { Serial = "=1+1" })).Instruments);

        // Its row has a date and an interval of half a year, but neither a validity nor a verdict.
        var manometer = (
            await other.Client.Instruments.ListInstrumentsAsync(new() { Serial = "R0017" })
        ).Instruments.Single();
        Assert.Equal("2022-12-29", manometer.ValidUntil);
    }

    [Fact]
    public async Task A_dry_run_names_every_bad_row_and_one_bad_row_stops_an_import()
    {
        var desk = await Desk.OpenAsync(systems);
        var request = ImportRequests.Csv(
            """
            器具名称,出厂编号,测量范围,送检单位,检定日期,有效期至
            变送器,00123,0~1MPa,甲公司,2024-03-12,2025-03-11
            变送器,00123,0~2MPa,甲公司,,
            变送器,,0~1MPa,乙公司,,
            变送器,T6,很大,甲公司,2024-03-12,2024-03-11
            """
        );

        var dry = await ImportAsync(desk, new(request) { DryRun = true, SkipBadRows = true });
        Assert.Equal(["B3", "B4"], dry.Faults.Select(fault => fault.Cell));
        Assert.Equal(["C5", "E5"], dry.Warnings.Select(warning => warning.Cell));
        Assert.Equal((false, 2, 2, "甲公司"), (dry.Applied, dry.Added, dry.Bad, dry.NewCustomers.Single()));
        Assert.Equal(dry, await ImportAsync(desk, request));
        Assert.Empty(await InstrumentsAsync(desk));

        await ImportAsync(desk, new(request) { RequestId = Desk.NewId, SkipBadRows = true });
        Assert.Equal(
            [("00123", "甲公司", "2025-03-11"), ("T6", "甲公司", "")],
            (await InstrumentsAsync(desk))
                .Select(instrument => (instrument.Details.Device.Serial, instrument.Customer, instrument.ValidUntil))
                .Order()
        );
    }

    [Fact]
    public async Task A_later_ledger_updates_its_cells_and_a_repeat_of_the_first_request_undoes_nothing()
    {
        var desk = await Desk.OpenAsync(systems);
        var first = ImportRequests.Csv(
            "器具名称,出厂编号,安装地点,型号\n"
                + string.Concat(Enumerable.Range(0, 210).Select(row => $"变送器,T{row},一车间,EX\n"))
        );
        var answer = await ImportAsync(desk, first);

        var update = await ImportAsync(
            desk,
            ImportRequests.Csv("器具名称,出厂编号,安装地点,型号\n变送器,t205,二车间,\n")
        );

        Assert.Equal(answer, await ImportAsync(desk, first));
        var details = Assert
            .Single((await desk.Client.Instruments.ListInstrumentsAsync(new() { Serial = "T205" })).Instruments)
            .Details;
        Assert.Equal(
            (210, 1, "T205", "二车间", "EX"),
            (answer.Added, update.Updated, details.Device.Serial, details.Location, details.Device.Model)
        );
    }

    [Fact]
    public async Task Imports_are_undone_from_the_latest_back_and_the_due_list_follows()
    {
        var desk = await Desk.OpenAsync(systems);
        var first = await ImportAsync(
            desk,
            ImportRequests.Csv(
                "名称,管理编号,测量范围,使用单位,检定日期,周期\n游标卡尺,JL-1,0~150mm,甲厂,2024.3.12,1年"
            )
        );
        var before = await LinesAsync(desk, LedgerKind.Instruments);
        var second = await ImportAsync(
            desk,
            ImportRequests.Csv(
                "名称,管理编号,使用单位,检定日期,周期\n游标卡尺,JL-1,甲厂,2025.3.10,1年\n天平,JL-2,乙厂,2025.3.10,2年"
            )
        );
        await DueAsync(desk, "2026-03-09", "2027-03-09");

        Assert.Equal("IMPORT_IN_USE", await RefusalAsync(desk, first.ImportId));
        await UndoAsync(desk, second.ImportId);
        Assert.Equal(before, await LinesAsync(desk, LedgerKind.Instruments));
        await DueAsync(desk, "2025-03-11");

        await UndoAsync(desk, first.ImportId);
        await UndoAsync(desk, first.ImportId);
        Assert.Empty(await InstrumentsAsync(desk));
        Assert.Empty((await desk.Client.Customers.ListCustomersAsync(new())).Customers);
        Assert.Equal(
            [true, true],
            (await desk.Client.Register.ListImportsAsync(new())).Imports.Select(import => import.Undone)
        );
        await DueAsync(desk);
    }

    [Fact]
    public async Task An_import_stays_once_a_verification_or_another_entry_rests_on_it()
    {
        var desk = await Desk.OpenAsync(systems);
        var record = Chain.Transmitter("2024-04-01", "T-1");
        var owners = await ImportAsync(desk, ImportRequests.Csv("客户名称\n甲厂", LedgerKind.Customers));
        var unused = await ImportAsync(
            desk,
            ImportRequests.Csv("名称,出厂编号,证书编号,有效期至\n数字压力计,S9,Z1,2030.1.1", LedgerKind.Standards)
        );
        await ImportAsync(desk, ImportRequests.Csv("名称,出厂编号,使用单位\n压力表,A,甲厂"));
        await desk.IssueAsync(Chain.Gauge("2024-03-12"));
        await desk.RegisterAsync(record);
        var instrument = await ImportAsync(desk, ImportRequests.Csv("出厂编号,安装地点\nT-1,泵房"));
        var standard = await ImportAsync(
            desk,
            ImportRequests.Csv($"出厂编号,存放地点\n{record.Meter.Serial},计量室", LedgerKind.Standards)
        );
        await desk.Lab.Verifier.Client.Verifications.OpenVerificationAsync(
            new() { RequestId = Desk.NewId, Record = record }
        );

        foreach (var import in new[] { owners, instrument, standard })
        {
            Assert.Equal("IMPORT_IN_USE", await RefusalAsync(desk, import.ImportId));
        }

        await UndoAsync(desk, unused.ImportId);
        Assert.Empty((await desk.Client.Standards.ListStandardsAsync(new() { Serial = "S9" })).Standards);
    }

    [Fact]
    public async Task The_command_takes_a_mapping_which_the_lab_remembers_until_the_import_is_undone()
    {
        const string Headings = "类目,标记,刻度\n";
        var desk = await Desk.OpenAsync(systems);
        using var folder = new TestFolder();
        var (ledger, saved) = (folder.PathOf("a.csv"), folder.PathOf("mapping.json"));
        await File.WriteAllTextAsync(ledger, Headings + "压力表,A1,0~40");

        var unread = await RunAsync(desk, "import", "instruments", ledger, "--save-mapping", saved);
        var mapped = await RunAsync(
            desk,
            "import",
            "instruments",
            ledger,
            "--mapping",
            saved,
            "--columns",
            "标记=serial,C=range:kPa"
        );
        var next = await ImportAsync(desk, new(ImportRequests.Csv(Headings + "压力表,A2,0~60")) { DryRun = true });
        var id = (await desk.Client.Register.ListImportsAsync(new())).Imports.Single().Id;

        Assert.Equal(1, unread.ExitCode);
        Assert.Contains("calib imports undo " + id, mapped.Succeeded(), StringComparison.Ordinal);
        Assert.Equal((1, "kPa"), (next.Added, next.Tables[0].Columns[2].Unit));
        await UndoAsync(desk, id);
        Assert.Equal(1, (await ImportAsync(desk, ImportRequests.Csv(Headings + "压力表,A2,0~60"))).UnreadTables);
    }

    private static Dictionary<string, object?> ValuesOf(Instrument instrument)
    {
        var (details, device, last) = (
            instrument.Details,
            instrument.Details.Device,
            instrument.Results.LastOrDefault() ?? new()
        );
        var pascals = (double?)PressureUnit.Find(device.Range?.Unit)?.Pascals;
        return new()
        {
            ["serial"] = device.Serial,
            ["name"] = device.Name,
            ["manufacturer"] = device.Manufacturer,
            ["lowerPa"] = device.Range?.Lower * pascals,
            ["upperPa"] = device.Range?.Upper * pascals,
            ["assetNumber"] = details.AssetNumber,
            ["location"] = details.Location,
            ["remarks"] = details.Remarks,
            ["customer"] = instrument.Customer,
            ["validUntil"] = instrument.ValidUntil,
            ["date"] = last.Date,
            ["number"] = last.Number,
            ["issuer"] = last.Issuer,
        };
    }

    private static Task<CalibResult> RunAsync(Desk desk, params string[] arguments) =>
        Calib.RunAsync(desk.Lab.System.ClientEnvironment(desk.Client.Token!), arguments);

    private static Task<LedgerImport> ImportAsync(Desk desk, ImportLedgerRequest request) =>
        desk.Client.Register.ImportLedgerAsync(request).ResponseAsync;

    private static Task<ImportSummary> UndoAsync(Desk desk, string id) =>
        desk.Client.Register.UndoImportAsync(new() { RequestId = Desk.NewId, ImportId = id }).ResponseAsync;

    private static async Task<string> RefusalAsync(Desk desk, string id) =>
        ApiError.From(await Assert.ThrowsAsync<RpcException>(() => UndoAsync(desk, id))).Reason;

    private static async Task<IReadOnlyList<Instrument>> InstrumentsAsync(Desk desk) =>
        (await desk.Client.Instruments.ListInstrumentsAsync(new() { PageSize = 500 })).Instruments;

    private static async Task DueAsync(Desk desk, params string[] dates) =>
        await Eventually.ReadAsync(
            () =>
                desk
                    .Client.Schedule.ListDueAsync(new() { Before = "2100-01-01", Kind = DueItem.Types.Kind.Instrument })
                    .ResponseAsync,
            page => page.Items.Select(item => item.DueDate).SequenceEqual(dates)
        );

    private static async Task<string[]> LinesAsync(Desk desk, LedgerKind kind) =>
        [
            .. (await desk.Client.Register.ExportLedgerAsync(new() { Kind = kind, Format = "csv" }))
                .Content.ToStringUtf8()
                .Split('\n')
                .Order(),
        ];
}
