using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Grpc.Core;

namespace Calibration.Services.Tests.Faults;

public sealed class EmbeddedDatabaseTests
{
    [Fact]
    public async Task The_embedded_layout_goes_on_after_its_database_is_killed_with_messages_in_hand()
    {
        var cancellation = TestContext.Current.CancellationToken;
        await using var system = await TestSystem.StartAsync(options => options with { Errors = null });
        var lab = await system.NewLabAsync();
        var verifications = lab.Verifier.Client.Verifications;
        var opened = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => lab.OpenAsync(LabWork.Unique("jjg59-6mpa-first")))
        );

        // With this table held, each request for a review is still being taken in when the database dies.
        await using var holder = new Npgsql.NpgsqlConnection(system.ConnectionString + ";Pooling=false");
        await holder.OpenAsync(cancellation);
        await using var hold = new Npgsql.NpgsqlCommand("begin; lock certification.mt_streams", holder);
        await hold.ExecuteNonQueryAsync(cancellation);
        await Task.WhenAll(opened.Select(lab.SubmitAsync));
        await Eventually.ReadAsync(
            () =>
                Sql.ScalarAsync<long>(
                    system.ConnectionString,
                    "select count(*) from certification.wolverine_incoming_envelopes where status = 'Incoming'"
                ),
            count => count > 0
        );

        await system.Deployment.Part("postgres").KillAsync();
        var meanwhile = await Refused.ByAsync(
            verifications.ListVerificationsAsync(new(), cancellationToken: cancellation)
        );
        await Eventually.TrueAsync(() =>
            system.Logs().Contains("Error certification Wolverine", StringComparison.Ordinal)
        );
        await system.Deployment.Part("postgres").StartAsync(cancellation);

        Assert.Equal(StatusCode.Unavailable, meanwhile.Code);
        await Eventually.ReadAsync(() => ReviewsAsync(lab.Checker.Client), count => count == opened.Length);
        Assert.Equal(
            opened[0],
            (await Workflow.IssueAsync(opened[0], lab.Checker, lab.Approver, cancellation)).VerificationId
        );
    }

    private static async Task<int> ReviewsAsync(CalibrationClient checker)
    {
        try
        {
            return (await checker.Reviews.ListReviewsAsync(new())).Reviews.Count;
        }
        catch (RpcException outage) when (outage.StatusCode == StatusCode.Unavailable)
        {
            return 0;
        }
    }
}
