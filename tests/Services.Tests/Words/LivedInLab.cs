using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.LabProcedures;
using Calibration.Services.Tests.Portal;
using Calibration.Services.Tests.Registry;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Words;

/// <summary>A lab that has something to show on every page.</summary>
internal sealed class LivedInLab(TestLab lab)
{
    private readonly CalibrationClient client = lab.Registrar.Client;

    /// <summary>Pages that show more than the first link to their route would, or to which no page links.</summary>
    public List<string> Addresses { get; } = ["/due/calendar?month=2027-05"];

    /// <summary>The names, serials and logins that people entered.</summary>
    public List<string> UsersTexts { get; } = [];

    public async Task FillAsync()
    {
        var (standard, transmitter) = await lab.IssueChainAsync();
        var gauge = (await client.Instruments.ListInstrumentsAsync(new() { Serial = Chain.GaugeSerial })).Instruments[
            0
        ];
        Note(Chain.Gauge("2026-03-12"));
        Note(Chain.Transmitter("2026-04-01", "T-1"));
        await AddPastAsync(gauge);
        await AddEquipmentAsync(standard);
        await AddWorkAsync();
        await AddBatchAsync();
        await AddOrderAsync(gauge);
        var recall = await new Desk(lab).SuspendAsync(standard, values: Chain.Drifted);
        Addresses.AddRange(
            "/customers/" + gauge.Details.CustomerId,
            "/instruments/" + gauge.Id,
            "/standards/" + standard,
            $"/standards/{standard}/trace",
            "/recalls/" + recall,
            "/documents/" + transmitter.Id,
            "/trace/" + transmitter.Id,
            "/audit/" + transmitter.VerificationId,
            "/verifications/" + transmitter.VerificationId,
            "/audit/events?stream=" + transmitter.VerificationId,
            "/admin/members/" + lab.Verifier.Person.Id,
            "/admin/people/" + lab.Verifier.Person.Id,
            new Uri(transmitter.StatusUrl).AbsolutePath
        );
    }

    private async Task AddWorkAsync()
    {
        var procedure = await StaffedLab.AdoptAsync(lab.Accounts, DialGauges.Template);
        UsersTexts.AddRange(DefinitionFile.Read(DialGauges.Template).Definition!.Examples.Select(one => one.About));
        var dial = await OpenAsync(DialGauges.Gauge(lab.Today(), "表-1"));
        var digital = await OpenAsync(LabWork.Unique("jjg882-digital"));
        var piston = await OpenAsync(LabWork.Unique("jjg59-weight-out"));
        var redOil = await OpenAsync(LabWork.Unique("red-oil-annex-c"));
        await lab.SubmitAsync(redOil);
        await Eventually.ReadAsync(
            async () => await lab.Checker.Client.Reviews.ListReviewsAsync(new()),
            waiting => waiting.ToString().Contains(redOil, StringComparison.Ordinal)
        );
        Addresses.AddRange(
            "/verifications/" + dial,
            "/verifications/" + digital,
            "/verifications/" + piston,
            "/audit/" + piston,
            "/audit/" + redOil,
            "/reviews/" + redOil,
            "/instruments/" + (await client.VerificationAsync(digital)).InstrumentId,
            "/procedures/view?id=" + Uri.EscapeDataString(procedure.Id),
            "/procedures/edit?id=" + Uri.EscapeDataString(procedure.Id)
        );
    }

    private async Task AddBatchAsync()
    {
        var record = LabWork.Unique("jjg882-annex-d");
        Note(record);
        var member = new BatchMember { InstrumentId = (await lab.RegisterAsync(record)).InstrumentId, Record = record };
        var opened = await lab.Verifier.Client.Batches.OpenBatchAsync(
            new() { RequestId = Desk.NewId, Members = { member } }
        );
        Addresses.Add("/batches/" + opened.BatchId);
    }

    private Task<string> OpenAsync(Record record)
    {
        Note(record);
        return lab.OpenAsync(record);
    }

    private void Note(Record record)
    {
        Device?[] devices = [record.Instrument, record.Standard, record.Meter, .. record.Auxiliaries];
        UsersTexts.AddRange(record.Customer, record.Place, record.Remarks);
        UsersTexts.AddRange(
            devices
                .OfType<Device>()
                .SelectMany(one => new[] { one.Name, one.Serial, one.Model, one.Manufacturer, one.Certificate })
        );
    }

    private async Task AddOrderAsync(Instrument gauge)
    {
        var order = await client.Orders.CreateOrderAsync(
            new()
            {
                RequestId = Desk.NewId,
                Details = new() { CustomerId = gauge.Details.CustomerId },
                Items = { new NewOrderItem { InstrumentId = gauge.Id } },
            }
        );
        var link = await client.CustomerNews.CreateOrderLinkAsync(new() { RequestId = Desk.NewId, OrderId = order.Id });
        Addresses.AddRange(
            "/orders/" + order.Id,
            $"/orders/{order.Id}/add",
            "/batches/new?order=" + order.Id,
            new Uri(link.Url).AbsolutePath
        );
    }

    private async Task AddPastAsync(Instrument gauge)
    {
        foreach (
            var (date, area) in new[] { ("2020-03-02", 0.501398), ("2022-02-20", 0.501421), ("2024-03-15", 0.501431) }
        )
        {
            await client.Instruments.RecordPaperResultAsync(
                new()
                {
                    RequestId = Desk.NewId,
                    InstrumentId = gauge.Id,
                    Result = new()
                    {
                        Number = "力压" + date[..4],
                        Date = date,
                        Verdict = Verdict.Pass,
                        Values = { ["a0Cm2"] = area },
                    },
                }
            );
        }

        var ledger = Checkout.PathOf("examples", "ledgers", "instruments.csv");
        await client.Register.ImportLedgerAsync(
            new()
            {
                RequestId = Desk.NewId,
                Kind = LedgerKind.Instruments,
                File = new()
                {
                    Name = "台账.csv",
                    Content = Google.Protobuf.ByteString.CopyFrom(await File.ReadAllBytesAsync(ledger)),
                },
            }
        );
        UsersTexts.AddRange(
            (await File.ReadAllTextAsync(ledger)).Split([',', '\r', '\n']).Where(cell => cell.Length > 3)
        );
    }

    private async Task AddEquipmentAsync(string standard)
    {
        await client.Rooms.SetRoomAsync(
            new()
            {
                RequestId = Desk.NewId,
                Name = "压力室 101",
                Gravity = new() { City = "北京" },
            }
        );
        await client.WeightSets.SetWeightSetAsync(
            new()
            {
                RequestId = Desk.NewId,
                Details = new()
                {
                    Name = "专用砝码",
                    Serial = "W-1",
                    StandardId = standard,
                    Weights =
                    {
                        new Weight { Id = "1", MassKg = 0.51 },
                    },
                },
            }
        );
        await client.Standards.RecordIntermediateCheckAsync(
            new()
            {
                RequestId = Desk.NewId,
                StandardId = standard,
                Check = new()
                {
                    Date = "2026-02-01",
                    Value = 0.499406,
                    LimitPercent = 0.003,
                },
            }
        );
        await client.MeasurementStandards.RegisterMeasurementStandardAsync(
            new()
            {
                RequestId = Desk.NewId,
                Details = new()
                {
                    Name = "0.005 级活塞式压力计标准装置",
                    Range = "(0.1～6) MPa",
                    Uncertainty = "0.005 级",
                    Procedures = { "JJG 59-2022" },
                    StandardIds = { standard },
                    Certificates =
                    {
                        new AssessmentCertificate { Number = "示量标证字第 001 号", ValidUntil = "2027-05-20" },
                    },
                },
            }
        );
    }
}
