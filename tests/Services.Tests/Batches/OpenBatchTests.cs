using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Batches;

public sealed class OpenBatchTests(Systems systems)
{
    [Fact]
    public async Task Each_member_gets_a_stream_or_a_reason_and_a_repeat_opens_only_what_was_refused()
    {
        var manifold = await Manifold.CreateAsync(systems, Manifold.Transmitters, 2);
        var request = manifold.Request();
        request.Shared.Environment = new() { HumidityPercent = 52 };
        request.Members[1].Record = new() { Environment = new() { HumidityPercent = 60 } };
        request.Members.Insert(1, new() { Record = new() { Instrument = new() { Serial = "G-3" } } });

        var first = await manifold.Api.Batches.OpenBatchAsync(request);
        await manifold.Lab.RegisterAsync(manifold.Whole(3));
        var again = await manifold.Api.Batches.OpenBatchAsync(request);

        Assert.Equal([null, "INSTRUMENT_UNKNOWN", null], first.Outcomes.Select(it => it.Refusal?.Reason));
        Assert.Equal("instrument.serial", Assert.Single(first.Outcomes[1].Refusal.Fields).Id);
        Assert.Equal(
            (first.BatchId, first.Outcomes[0], first.Outcomes[2]),
            (again.BatchId, again.Outcomes[0], again.Outcomes[2])
        );
        Assert.Equal(
            [("G-1", 52.0, first.BatchId), ("G-2", 60, first.BatchId), ("G-3", 52, first.BatchId)],
            (await manifold.ReadAsync(first.BatchId)).Select(it =>
                (it.Record.Instrument.Serial, it.Record.Environment.HumidityPercent, it.BatchId)
            )
        );
    }

    [Fact]
    public async Task Two_who_open_the_same_instruments_at_once_open_each_once()
    {
        var manifold = await Manifold.CreateAsync(systems, Manifold.Transmitters, 3);

        var answers = await Task.WhenAll(
            manifold.Api.Batches.OpenBatchAsync(manifold.Request()).ResponseAsync,
            manifold.Api.Batches.OpenBatchAsync(manifold.Request()).ResponseAsync
        );

        Assert.All(answers[0].Outcomes.Zip(answers[1].Outcomes, (one, other) => new[] { one, other }), pair =>
        {
            var refusal = Assert.Single(pair, it => it.Refusal is not null).Refusal;
            var receipt = Assert.Single(pair, it => it.Receipt is not null).Receipt;
            Assert.Equal(("ALREADY_OPEN", receipt.VerificationId), (refusal.Reason, refusal.VerificationId));
        });
    }

    [Fact]
    public async Task Another_labs_batch_and_an_empty_one_are_refused()
    {
        var manifold = await Manifold.CreateAsync(systems, Manifold.Transmitters, 1);
        var id = (await manifold.Api.Batches.OpenBatchAsync(manifold.Request())).BatchId;
        var other = (await manifold.Lab.System.NewLabAsync()).Verifier.Client.Batches;

        await Refused.WithAsync("BATCH_NOT_FOUND", other.GetBatchAsync(new() { BatchId = id }));
        await Refused.WithAsync("BATCH_NOT_FOUND", other.OpenBatchAsync(new(manifold.Request()) { BatchId = id }));
        await Refused.WithAsync("INVALID_REQUEST", other.OpenBatchAsync(new() { RequestId = "none" }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_record_takes_what_its_order_says_and_keeps_it_when_its_heading_is_corrected(bool namesItem)
    {
        var manifold = await Manifold.CreateAsync(systems, "transmitter-calibration", 1);
        var order = await manifold.OrderAsync(
            new()
            {
                ReceivedOn = "2026-01-05",
                CertificateName = "示例二厂",
                CertificateAddress = "示例路 2 号",
                WantsConclusion = true,
            }
        );
        var request = manifold.Request();
        request.Shared.Customer = manifold.Example.Customer;
        request.Members[0].OrderItemId = namesItem ? order.Items[0].Id : "";

        var batchId = (await manifold.Api.Batches.OpenBatchAsync(request)).BatchId;
        var opened = Assert.Single(await manifold.ReadAsync(batchId));
        await manifold.Api.Verifications.CorrectHeadingAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                VerificationId = opened.Id,
                Reason = "核对台账",
            }
        );

        var record = opened.Record;
        Assert.Equal(
            (order.Items[0].Id, "2026-01-05", "示例二厂", "示例路 2 号", Record.Types.DecisionRule.SimpleAcceptance),
            (opened.OrderItemId, record.ReceivedOn, record.Customer, record.CustomerAddress, record.DecisionRule)
        );
        Assert.Equal(manifold.Example.Transmitter.Output, record.Transmitter.Output);
        Assert.Equal(record, Assert.Single(await manifold.ReadAsync(batchId)).Record);
    }
}
