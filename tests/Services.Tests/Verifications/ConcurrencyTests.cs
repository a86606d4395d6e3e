using Calibration.Acquisition.Verifications;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Microsoft.Extensions.DependencyInjection;
using static Calibration.Contracts.Client.CalibrationClient;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Verifications;

public sealed class ConcurrencyTests(Systems systems) : IAsyncLifetime
{
    private TestLab lab = null!;
    private string id = "";

    // As another replica has: the same tables, and a memory of its own.
    private Journal replica = null!;

    public async ValueTask InitializeAsync()
    {
        lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var heading = LabWork.Case("jjg882-annex-d");
        heading.Transmitter.Spans[0].Readings.Clear();
        id = await lab.OpenAsync(heading);
        replica = ActivatorUtilities.CreateInstance<Journal>(
            lab.System.Deployment.ServicesOf(ServiceNames.Acquisition)
        );
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    public async Task A_write_on_a_stream_that_has_moved_on_is_decided_again(int behind, int appended)
    {
        var seen = new List<long>();
        await replica.ActAsync(lab.Id, new() { Id = "test" }, NewRequestId(), async work =>
        {
            var stream = await work.LoadAsync<VerificationState>(id);
            seen.Add(stream.Version);
            if (seen.Count == 1)
            {
                await lab.RecordAsync(
                    id,
                    new() { Environment = new() { OtherTemperaturesC = { Enumerable.Repeat(20.0, behind) } } }
                );
            }

            stream.Append(Enumerable.Range(0, appended).Select(number => new FileKept($"{number}", "", 0)));
        });

        Assert.Equal([seen[0], seen[0] + behind], seen);
        Assert.Equal(seen[1] + appended, (await ChainAsync()).Count);
    }

    [Fact]
    public async Task Two_replicas_that_race_on_one_stream_keep_every_event_in_one_chain()
    {
        const int Each = 25;
        await Task.WhenAll(
            RepeatAsync(() => lab.RecordAsync(id, Temperature(20))),
            RepeatAsync(() =>
                replica.ActAsync(lab.Id, new() { Id = "test" }, NewRequestId(), async work =>
                    (await work.LoadAsync<VerificationState>(id)).Append(new FileKept("", "", 0))
                )
            )
        );

        var events = await ChainAsync();
        Assert.Equal(Each, events.Count(envelope => envelope.Data is FileKept));
        Assert.Equal(
            Each,
            (await lab.Verifier.Client.Verifications.GetVerificationAsync(new() { VerificationId = id }))
                .Record
                .Environment
                .OtherTemperaturesC
                .Count
        );

        static async Task RepeatAsync(Func<Task> write)
        {
            for (var count = 0; count < Each; count++)
            {
                await write();
            }
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(typeof(InvalidOperationException))]
    public async Task Writes_that_arrive_during_a_commit_share_the_next_unless_one_fails_and_each_keeps_its_own_author(
        Type? failure
    )
    {
        var held = new TaskCompletionSource();
        var changes = new Dictionary<string, UnitOfWork>();
        var commits = new SharedCommits<RecordReadingsRequest, Receipt>(
            replica,
            _ => id,
            async (request, work) =>
            {
                await held.Task;
                var stream = await work.LoadAsync<VerificationState>(id);
                stream.Append(new FileKept(request.Reason, "", 0));
                lock (changes)
                {
                    changes[request.Reason] = work;
                }

                return failure is not null && request.Reason == "c"
                    ? throw new InvalidOperationException()
                    : new() { Version = stream.Version, HeadHash = stream.Hash };
            }
        );

        var writes = "abcd"
            .Select(letter => $"{letter}")
            .ToDictionary(
                name => name,
                name =>
                    commits.WriteAsync(
                        new() { PersonId = name, Lab = lab.Lab },
                        new() { RequestId = name, Reason = name }
                    )
            );
        held.SetResult();
        if (failure is not null && writes.Remove("c", out var failed))
        {
            await Assert.ThrowsAsync(failure, () => failed);
        }

        await Task.WhenAll(writes.Values);
        var stored = (await ChainAsync())
            .Where(envelope => envelope.Data is FileKept)
            .ToDictionary(envelope => ((FileKept)envelope.Data).Name);
        Assert.Equal(writes.Keys, stored.Keys.Order());
        foreach (var (name, write) in writes)
        {
            Assert.Equal(
                (name, name, (await write).Version, (await write).HeadHash),
                (stored[name].Actor.Id, stored[name].RequestId, stored[name].Version, stored[name].Hash)
            );
        }

        Assert.Equal(failure is null ? 2 : 4, changes.Values.Distinct().Count());
    }

    [Fact]
    public async Task A_refusal_or_a_repeat_among_readings_sent_at_once_costs_the_others_nothing()
    {
        var api = lab.Verifier.Client.Verifications;
        RecordReadingsRequest[] requests =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(number => new RecordReadingsRequest
                {
                    RequestId = NewRequestId(),
                    VerificationId = id,
                    Readings = Temperature(number),
                }),
        ];

        var calls = requests
            .SelectMany(request => new[] { request, request })
            .Select(request => api.RecordReadingsAsync(request).ResponseAsync)
            .ToList();
        var refusal = await Refused.ByAsync(lab.RecordAsync(id, Temperature(900)));

        Assert.Equal("environment.otherTemperaturesC[0]", Assert.Single(refusal.Fields).Field);
        Assert.All((await Task.WhenAll(calls)).Chunk(2), pair => Assert.Equal(pair[0], pair[1]));
        Assert.Equal(
            Enumerable.Range(0, 10).Select(number => (double)number),
            (
                await api.GetVerificationAsync(new() { VerificationId = id })
            ).Record.Environment.OtherTemperaturesC.Order()
        );
    }

    private static Record Temperature(double celsius) =>
        new() { Environment = new() { OtherTemperaturesC = { celsius } } };

    private async Task<IReadOnlyList<EventEnvelope>> ChainAsync()
    {
        var events = await replica.EventsAsync(lab.Id, id);
        Assert.Equal(
            events.Select((_, index) => (index + 1L, index == 0 ? "" : events[index - 1].Hash)),
            events.Select(envelope => (envelope.Version, envelope.PreviousHash))
        );
        return events;
    }
}
