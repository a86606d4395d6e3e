using System.Text.Json.Nodes;
using Calibration.Cli.Work;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Faults;

public sealed class PoisonTests(Systems systems)
{
    [Fact]
    public async Task On_rabbitmq_too_a_poison_message_is_set_aside_holds_up_no_other_and_is_retried()
    {
        var system = await systems.DistributedAsync();
        var (stricken, other) = (await system.NewLabAsync(), await system.NewLabAsync());
        await Sql.ExecuteAsync(
            system.ConnectionString,
            $"alter table certification.mt_events add constraint planted_fault check (tenant_id <> '{stricken.Id}') not valid"
        );

        var id = await stricken.OpenAsync(LabWork.Case("jjg59-6mpa-first"));
        await stricken.SubmitAsync(id);
        await other.IssueAsync(LabWork.Case("jjg59-6mpa-first"));
        await Eventually.ReadAsync(
            () =>
                Sql.ScalarAsync<long>(
                    system.ConnectionString,
                    "select count(*) from certification.wolverine_dead_letters"
                ),
            count => count > 0
        );
        var setAside = Assert.Single(
            JsonNode.Parse((await Calib.RunAsync(system.OperatorEnvironment, "messages", "--json")).Succeeded())![
                "messages"
            ]!.AsArray()
        )!;

        await Sql.ExecuteAsync(
            system.ConnectionString,
            "alter table certification.mt_events drop constraint planted_fault"
        );
        (await Calib.RunAsync(system.OperatorEnvironment, "messages", "retry", (string)setAside["id"]!)).Succeeded();

        Assert.Contains("planted_fault", (string?)setAside["cause"], StringComparison.Ordinal);
        Assert.Equal(
            Review.Types.State.ToCheck,
            (await stricken.Checker.Client.ReviewAsync(id, TestContext.Current.CancellationToken)).State
        );
    }
}
