using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Services.Tests.Verifications;

public sealed class SearchTests(Systems systems)
{
    [Fact]
    public void A_character_beyond_the_basic_plane_is_never_cut() =>
        Assert.Equivalent(new[] { "𠮷", "a", "田", "𠮷a", "a田", "𠮷a田" }, Search.Grams("𠮷a田"), strict: true);

    [Fact]
    public async Task Two_queries_never_share_a_prepared_plan_and_neither_is_put_into_the_statement()
    {
        await using var session = (await systems.EmbeddedAsync())
            .Deployment.ServicesOf(ServiceNames.Acquisition)
            .GetRequiredService<Journal>()
            .Query("lab");

        Assert.NotEqual(StatementOf("变送"), StatementOf("*/ 常来"));
        Assert.DoesNotContain("常来", StatementOf("*/ 常来"), StringComparison.Ordinal);

        string StatementOf(string query) =>
            session.Query<Acquisition.Verifications.VerificationRow>().Holding(query).ToCommand().CommandText;
    }
}
