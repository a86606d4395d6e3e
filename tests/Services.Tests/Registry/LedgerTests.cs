using System.Text;
using Calibration.Contracts.V1;
using Google.Protobuf;
using static Calibration.Services.Tests.Registry.Desk;

namespace Calibration.Services.Tests.Registry;

public sealed class LedgerTests(Systems systems)
{
    private static readonly LedgerKind[] Kinds = [LedgerKind.Customers, LedgerKind.Instruments, LedgerKind.Standards];

    [Theory]
    [InlineData("xlsx", "zh")]
    [InlineData("csv", "en")]
    public async Task An_export_changes_nothing_when_it_is_read_back_and_fills_another_lab_alike(
        string format,
        string language
    )
    {
        var (desk, other) = (await OpenAsync(systems), await OpenAsync(systems));
        await desk.IssueAsync(Chain.Gauge("2024-03-12"));
        await desk.IssueAsync(Chain.Transmitter("2024-04-01", "=1+1"));
        foreach (var kind in Kinds)
        {
            var example = await File.ReadAllTextAsync(
                Checkout.PathOf("examples", "ledgers", $"{kind}.csv".ToLowerInvariant())
            );
            var file = Csv(
                example
                    .Replace("2026", "2022", StringComparison.Ordinal)
                    .Replace("2025", "2021", StringComparison.Ordinal)
            );
            var (first, second) = (await ImportAsync(desk, kind, file), await ImportAsync(desk, kind, file));
            Assert.Empty(first.Faults);
            Assert.Equal((0, 0, first.Added + first.Updated), (second.Added, second.Updated, second.Unchanged));
        }

        foreach (var kind in Kinds)
        {
            var request = new ExportLedgerRequest
            {
                Kind = kind,
                Format = format,
                Language = language,
            };
            var export = await desk.Client.Register.ExportLedgerAsync(request);
            var (back, elsewhere) = (await ImportAsync(desk, kind, export), await ImportAsync(other, kind, export));

            Assert.Equal(new LedgerImport { Applied = true, Unchanged = elsewhere.Added }, back);
            Assert.Equal(await LinesAsync(desk, kind), await LinesAsync(other, kind));
        }

        Assert.Single((await other.Client.Instruments.ListInstrumentsAsync(new() { Serial = "=1+1" })).Instruments);

        // Its row has a date and an interval of half a year, but neither a validity nor a verdict.
        var manometer = (
            await other.Client.Instruments.ListInstrumentsAsync(new() { Serial = "R0017" })
        ).Instruments.Single();
        Assert.Equal(("2022-12-29", Verdict.Unspecified), (manometer.ValidUntil, manometer.Verdict));

        static async Task<string[]> LinesAsync(Desk desk, LedgerKind kind) =>
            [
                .. (await desk.Client.Register.ExportLedgerAsync(new() { Kind = kind, Format = "csv" }))
                    .Content.ToStringUtf8()
                    .Split('\n')
                    .Order(),
            ];
    }

    [Fact]
    public async Task A_dry_run_names_every_bad_row_and_one_bad_row_stops_an_import()
    {
        var desk = await OpenAsync(systems);
        var file = Csv(
            """
            器具名称,出厂编号,测量范围,送检单位,检定日期,有效期至
            变送器,00123,0~1MPa,甲公司,2024-03-12,2025-03-11
            变送器,T2,0~1mpa,甲公司,,
            变送器,00123,0~2MPa,甲公司,,
            变送器,T4,0~1MPa,乙公司,2024-03-12,2024-03-11
            变送器,,0~1MPa,甲公司,,
            变送器,T6,,甲公司,,
            """
        );

        var dry = await desk.Client.Register.ImportLedgerAsync(
            new()
            {
                RequestId = NewId,
                Kind = LedgerKind.Instruments,
                File = file,
                DryRun = true,
                SkipBadRows = true,
            }
        );
        Assert.Equal([(3, "C3"), (4, ""), (5, ""), (6, "B6")], dry.Faults.Select(fault => (fault.Row, fault.Cell)));
        Assert.Equal((false, 2, 4, "甲公司"), (dry.Applied, dry.Added, dry.Bad, dry.NewCustomers.Single()));
        Assert.Equal(dry, await ImportAsync(desk, LedgerKind.Instruments, file));
        Assert.Empty((await desk.Client.Instruments.ListInstrumentsAsync(new())).Instruments);

        await desk.Client.Register.ImportLedgerAsync(
            new()
            {
                RequestId = NewId,
                Kind = LedgerKind.Instruments,
                File = file,
                SkipBadRows = true,
            }
        );
        var instruments = (await desk.Client.Instruments.ListInstrumentsAsync(new())).Instruments;
        Assert.Equal(
            [("00123", "甲公司", "2025-03-11"), ("T6", "甲公司", "")],
            instruments
                .Select(instrument => (instrument.Details.Device.Serial, instrument.Customer, instrument.ValidUntil))
                .Order()
        );
    }

    [Fact]
    public async Task A_later_ledger_updates_its_cells_and_a_repeat_of_the_first_request_undoes_nothing()
    {
        var desk = await OpenAsync(systems);
        var first = new ImportLedgerRequest
        {
            RequestId = NewId,
            Kind = LedgerKind.Instruments,
            File = Csv(
                "器具名称,出厂编号,安装地点,型号\n"
                    + string.Concat(Enumerable.Range(0, 210).Select(row => $"变送器,T{row},一车间,EX\n"))
            ),
        };
        var answer = await desk.Client.Register.ImportLedgerAsync(first);

        var update = await ImportAsync(
            desk,
            LedgerKind.Instruments,
            Csv("器具名称,出厂编号,安装地点,型号\n变送器,t205,二车间,\n")
        );

        Assert.Equal(answer, await desk.Client.Register.ImportLedgerAsync(first));
        var details = Assert
            .Single((await desk.Client.Instruments.ListInstrumentsAsync(new() { Serial = "T205" })).Instruments)
            .Details;
        Assert.Equal(
            (210, 1, "T205", "二车间", "EX"),
            (answer.Added, update.Updated, details.Device.Serial, details.Location, details.Device.Model)
        );
    }

    private static FileContent Csv(string text) =>
        new() { Name = "台账.csv", Content = ByteString.CopyFrom(text, Encoding.UTF8) };

    private static Task<LedgerImport> ImportAsync(Desk desk, LedgerKind kind, FileContent file) =>
        desk
            .Client.Register.ImportLedgerAsync(
                new()
                {
                    RequestId = NewId,
                    Kind = kind,
                    File = file,
                }
            )
            .ResponseAsync;
}
