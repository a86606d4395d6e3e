using Calibration.Acquisition.Verifications;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Store;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Services.Tests.Verifications;

public sealed class JournalTests(Systems systems)
{
    private static readonly Actor Someone = new() { Id = "someone" };

    [Fact]
    public async Task A_write_of_more_streams_than_one_session_takes_is_stored_whole_or_not_at_all()
    {
        var (lab, journal) = await JournalAsync();
        var ids = Enumerable.Range(0, 1100).Select(_ => UnitOfWork.NewId("ver")).ToList();
        await OpenAsync("first", ids[^1..]);

        // The last part collides with the stream that is there, and so does every attempt after it.
        var attempts = 0;
        await Assert.ThrowsAsync<InvalidOperationException>(() => OpenAsync("second", ids, () => ++attempts == 1));
        Assert.Equal(1, await CountAsync());

        await OpenAsync("third", ids[..^1]);
        Assert.Equal(ids.Count, await CountAsync());
        Assert.Empty((await lab.Auditor.Client.Audit.VerifyLabAsync(new() { HistoriesOnly = true })).Findings);

        Task OpenAsync(string request, List<string> streams, Func<bool>? mayTry = null) =>
            journal.ActAsync(lab.Id, Someone, request, work =>
            {
                if (mayTry?.Invoke() == false)
                {
                    throw new InvalidOperationException("Once is enough.");
                }

                streams.ForEach(id =>
                    work.Start<VerificationState>(id).Append(new VerificationOpened(new(), "", "", []))
                );
                return Task.CompletedTask;
            });

        Task<long> CountAsync() =>
            Sql.ScalarAsync<long>(
                lab.System.ConnectionString,
                "select count(*) from acquisition.mt_doc_verification where tenant_id = $1",
                lab.Id
            );
    }

    [Fact]
    public async Task A_preparation_runs_once_however_often_the_write_is_decided_and_not_for_a_repeat()
    {
        var (lab, journal) = await JournalAsync();
        var (taken, prepared, decided) = (UnitOfWork.NewId("ver"), 0, 0);
        await WriteAsync("first", "");
        (prepared, decided) = (0, 0);

        var answer = await WriteAsync("second", "");

        Assert.Equal(answer, await WriteAsync("second", ""));
        Assert.Equal(
            "REQUEST_ID_REUSED",
            (await Assert.ThrowsAsync<RefusalException>(() => WriteAsync("second", "another"))).Reason
        );
        Assert.Equal((1, 2), (prepared, decided));

        Task<Receipt> WriteAsync(string request, string reason) =>
            journal.WriteAsync(
                lab.Id,
                Someone,
                new AbandonVerificationRequest { RequestId = request, Reason = reason },
                prepare: () => Task.FromResult(++prepared),
                decide: (work, _) =>
                {
                    var stream = work.Start<VerificationState>(++decided == 1 ? taken : UnitOfWork.NewId("ver"));
                    stream.Append(new VerificationOpened(new(), "", "", []));
                    return Task.FromResult(new Receipt { VerificationId = stream.Id });
                }
            );
    }

    private async Task<(TestLab Lab, Journal Journal)> JournalAsync()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        return (lab, lab.System.Deployment.ServicesOf("acquisition").GetRequiredService<Journal>());
    }
}
