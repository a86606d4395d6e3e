using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Batches;

/// <summary>A lab with a procedure's example, and registered instruments like the example's: G-1, G-2 and so on.</summary>
internal sealed record Manifold(TestLab Lab, Record Example, IReadOnlyList<string> InstrumentIds)
{
    public const string Transmitters = "JJG 882-2019";

    public CalibrationClient Api => Lab.Verifier.Client;

    public static async Task<Manifold> CreateAsync(Systems systems, string procedure, int count)
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        if (DefinitionTemplates.Text(procedure) is { } template)
        {
            await StaffedLab.AdoptAsync(lab.Accounts, template);
        }

        var manifold = new Manifold(lab, Procedures.Of(new() { Procedure = procedure }).Example, []);
        foreach (
            var device in manifold.Example.Auxiliaries.Append(manifold.Example.Standard).Append(manifold.Example.Meter)
        )
        {
            device?.ValidUntil = "2099-12-31";
        }

        manifold.Example.MeasurementStandard?.ValidUntil = "2099-12-31";
        List<string> ids = [];
        for (var number = 1; number <= count; number++)
        {
            ids.Add((await lab.RegisterAsync(manifold.Whole(number))).InstrumentId);
            await manifold.GiveSettingsAsync(ids[^1]);
        }

        return manifold with
        {
            InstrumentIds = ids,
        };
    }

    /// <summary>The example, as the record of one of the instruments.</summary>
    public Record Whole(int number) => new(Example) { Instrument = new(Example.Instrument) { Serial = $"G-{number}" } };

    /// <summary>Opens them all, with the example's standards and nothing else.</summary>
    public OpenBatchRequest Request() =>
        new()
        {
            RequestId = CalibrationClient.NewRequestId(),
            Shared = new()
            {
                Procedure = Example.Procedure,
                Kind = Example.Kind,
                Standard = new() { Serial = Example.Standard.Serial },
                Meter = Example.Meter is null ? null : new() { Serial = Example.Meter.Serial },
            },
            Members = { InstrumentIds.Select(id => new BatchMember { InstrumentId = id }) },
        };

    public async Task<Verification[]> ReadAsync(string batchId)
    {
        var batch = await Api.Batches.GetBatchAsync(new() { BatchId = batchId });
        return await Task.WhenAll(
            batch.Verifications.Select(it =>
                Api.Verifications.GetVerificationAsync(new() { VerificationId = it.Id }).ResponseAsync
            )
        );
    }

    public async Task<Order> OrderAsync(OrderDetails details)
    {
        details.Client = new() { Name = Example.Customer };
        return await Lab.Registrar.Client.Orders.CreateOrderAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                Details = details,
                Items = { InstrumentIds.Select(id => new NewOrderItem { InstrumentId = id }) },
            }
        );
    }

    // As a customer's list gives them: a transmitter's type and output, or a dial's division.
    private async Task GiveSettingsAsync(string instrumentId)
    {
        var (procedure, settings) = (Procedures.Of(Example), new Record());
        foreach (var field in procedure.NameplateFields)
        {
            var path = PathParser.JsonPath(Record.Descriptor, $"{procedure.Body.JsonName}.{field}");
            path.Set(settings, path.Get(Example));
        }

        if (settings.CalculateSize() == 0)
        {
            return;
        }

        var instruments = Lab.Registrar.Client.Instruments;
        var details = (await instruments.GetInstrumentAsync(new() { InstrumentId = instrumentId })).Details;
        await instruments.ReviseInstrumentAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                InstrumentId = instrumentId,
                Details = new(details) { Settings = settings },
                Reason = "铭牌",
            }
        );
    }
}
