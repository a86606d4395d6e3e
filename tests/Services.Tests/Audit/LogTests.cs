using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.MerkleLog;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace Calibration.Services.Tests.Audit;

public sealed class LogTests(Systems systems)
{
    [Fact]
    public void Each_key_of_the_ring_gives_a_signing_key_for_which_the_one_before_vouches()
    {
        using var folder = new TestFolder();
        var ring = new KeyRing(folder.Root);
        var first = new LogKeys(ring).Present.Key;
        ring.Rotate();
        ring.Rotate();

        var third = new LogKeys(ring).Present;

        Assert.Equal(third.Key.Lineage(), new LogKeys(new KeyRing(folder.Root)).Present.Key.Lineage());
        Assert.Equal(
            (3, Statements.Fingerprint(first.PublicKey)),
            (third.Key.Lineage().Distinct().Count(), third.Key.Lineage()[0])
        );
        Assert.True(third.Key.HasSigned([1], third.Sign([1])));
        Assert.False(third.Key.HasSigned([2], third.Sign([1])));
        Assert.False(
            new SigningKey { PublicKey = third.Key.PublicKey, Earlier = { third.Key.Earlier[0] } }.HasSigned(
                [1],
                third.Sign([1])
            )
        );
    }

    [Fact]
    public async Task Replicas_log_each_event_once_while_the_lab_works_and_is_checked()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var services = lab.System.Deployment.ServicesOf("acquisition");
        using var second = ActivatorUtilities.CreateInstance<Sequencer>(services);
        using var third = ActivatorUtilities.CreateInstance<Sequencer>(services);
        var record = LabWork.Case("jjg59-60mpa-first");
        await lab.RegisterAsync(record);

        // Enough events for a history to lie across two pages of the check.
        var work = Parallel.ForAsync(
            0,
            30,
            new ParallelOptions { MaxDegreeOfParallelism = 3 },
            async (_, cancellation) =>
            {
                await lab.OpenAsync(record, register: false);
                await Task.WhenAll(second.CatchUpAsync(lab.Id, cancellation), third.CatchUpAsync(lab.Id, cancellation));
            }
        );
        await Eventually.ReadAsync(lab.CheckpointsAsync, checkpoints =>
            checkpoints.Of("acquisition", lab.Id)!.Size > 300
        );
        var meanwhile = await lab.Auditor.Client.Audit.VerifyLabAsync(new() { HistoriesOnly = true });
        await work;

        // Writes that collide leave Marten's tombstones among the events.
        var busy = await lab.OpenAsync(record, register: false);
        await Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(_ => lab.RecordAsync(busy, new() { Environment = new() { TemperaturesC = { 20 } } }))
        );

        var report = await lab.Auditor.Client.Audit.VerifyLabAsync(
            new() { Since = new() { Checkpoints_ = { meanwhile.Checkpoints } } }
        );
        var stored = await Sql.ScalarAsync<long>(
            lab.System.ConnectionString,
            "select count(*) from acquisition.mt_events where tenant_id = $1 and type <> 'tombstone'",
            lab.Id
        );
        Assert.Empty(meanwhile.Found().Concat(report.Found()));
        Assert.True(stored > 1100, $"There are only {stored} events.");
        Assert.Equal(stored, report.Checkpoints.Single(checkpoint => checkpoint.Service == "acquisition").Size);
        Assert.Equal(report.EventCount, report.Checkpoints.Sum(checkpoint => checkpoint.Size));
    }

    [Fact]
    public async Task A_sequencer_whose_connection_dies_in_a_batch_loses_nothing()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.OpenAsync(LabWork.Unique("jjg882-annex-d"));
        var earlier = await lab.CheckpointsAsync();

        // The batch gets as far as the head's row, which this holds.
        await using var holder = new NpgsqlConnection(lab.System.ConnectionString + ";Pooling=false");
        await holder.OpenAsync();
        await using var hold = new NpgsqlCommand(
            $"begin; select from acquisition.log_heads where lab = '{lab.Id}' for update",
            holder
        );
        await hold.ExecuteNonQueryAsync();
        var id = await lab.OpenAsync(LabWork.Unique("jjg882-annex-d"));
        var asked = lab.CheckpointsAsync();
        await Eventually.ReadAsync(
            () =>
                Sql.ScalarAsync<long>(
                    lab.System.ConnectionString,
                    "select count(pg_terminate_backend(pid)) from pg_stat_activity where $1 = any(pg_blocking_pids(pid))",
                    holder.ProcessID
                ),
            ended => ended > 0
        );
        await holder.CloseAsync();
        await ((Task)asked).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );

        Assert.All(await lab.CheckEveryWayAsync(id, earlier), report => Assert.Empty(report.Found()));
        Assert.Equal(
            2 * earlier.Of("acquisition", lab.Id)!.Size,
            (await lab.CheckpointsAsync()).Of("acquisition", lab.Id)!.Size
        );
    }
}
