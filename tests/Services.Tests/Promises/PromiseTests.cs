using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Store;

namespace Calibration.Services.Tests.Promises;

public sealed class PromiseTests(Systems systems)
{
    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void Every_rpc_route_field_library_member_command_and_flag_of_a_release_is_still_there(string release)
    {
        foreach (var (file, lines) in Surfaces.ByFile)
        {
            var lost = File.ReadAllLines(Releases.PathOf(release, file)).Except(lines()).ToList();
            Assert.True(lost.Count == 0, $"Release {release} promised these in {file}:\n{string.Join('\n', lost)}");
        }
    }

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void Every_event_of_a_release_is_read_whole(string release) => Assert.All(Samples(release), sample =>
        {
            var read = sample["data"].Deserialize(EventSamples.Types[(string)sample["event"]!], EventJson.Options)!;
            Assert.Empty(Releases.Losses(sample["data"], JsonNode.Parse(EventJson.Write(read))));
        });

    [Fact]
    public void The_present_version_has_a_snapshot_that_lacks_nothing()
    {
        var unpromised = Surfaces
            .ByFile.SelectMany(surface =>
                surface.Value().Except(File.ReadAllLines(Releases.PathOf(Releases.Present, surface.Key)))
            )
            .Concat(
                EventSamples.Types.Keys.Except(Samples(Releases.Present).Select(sample => (string)sample["event"]!))
            )
            .ToList();

        Assert.True(
            unpromised.Count == 0,
            $"Raise Version in Directory.Build.props and run infra/release, to promise these too:\n{string.Join('\n', unpromised)}"
        );
    }

    [Fact]
    public void A_lost_field_a_changed_value_and_a_shorter_list_are_losses_and_a_new_field_is_none() =>
        Assert.Equal(
            ["$.lost", "$.inner.changed", "$.list"],
            Releases.Losses(
                JsonNode.Parse("""{"lost": 0, "inner": {"changed": 1, "same": 2.50}, "list": [1, 2]}"""),
                JsonNode.Parse("""{"inner": {"changed": 2, "same": 2.5, "new": 1}, "list": [1]}""")
            )
        );

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public async Task A_bundle_of_a_release_verifies(string release) =>
        (await Calib.RunAsync("audit", "verify", Releases.PathOf(release, "bundle.zip"))).Succeeded();

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public async Task The_database_of_a_release_opens_whole_verifies_and_goes_on_issuing(string release)
    {
        using var keys = new TestFolder();
        var database = await systems.NewDatabaseAsync();
        (
            await Calib.RunAsync(
                new Dictionary<string, string> { ["CALIB_DATABASE"] = database, ["CALIB_KEYS"] = keys.Root },
                "restore",
                Releases.PathOf(release, "backup.zip")
            )
        ).Succeeded();
        await using var system = await TestSystem.StartAsync(options =>
            options with
            {
                ConnectionString = database,
                KeysFolder = keys.Root,
                Clock = new FakeClock(StoredLab.Now),
            }
        );
        var stored = JsonNode.Parse(await File.ReadAllTextAsync(Releases.PathOf(release, "answers.json")))!;
        var (auditor, approver) = (await SignInAsync(Role.Auditor), await SignInAsync(Role.Approver));

        foreach (var (route, answer) in stored["answers"]!.AsObject())
        {
            Assert.Empty(Releases.Losses(answer, await StoredLab.GetAsync(system, auditor, route), route));
        }

        await Lists.StoredLists.AssertStoredRowsAreListedAsync(auditor);
        var waiting = Assert.Single((await approver.Reviews.ListReviewsAsync(new() { WaitingForMe = true })).Reviews);
        var document = await approver.Reviews.ApproveReviewAsync(
            waiting.SignatureWith(StoredLab.PasswordOf(Role.Approver))
        );
        Assert.EndsWith("-00002", document.Number, StringComparison.Ordinal);
        Assert.Equal((string?)stored["answers"]!["/v1/documentSettings"]!["sealSha256"], document.SealSha256);
        var report = await auditor.Audit.VerifyLabAsync(new());
        Assert.True(report.Intact, report.Findings.ToString());

        Task<CalibrationClient> SignInAsync(Role role) =>
            system.Client.SignInAsync((string)stored["logins"]![role.ToString()]!, StoredLab.PasswordOf(role));
    }

    private static IEnumerable<JsonNode> Samples(string release) =>
        File.ReadLines(Releases.PathOf(release, "events.jsonl")).Select(line => JsonNode.Parse(line)!);
}
