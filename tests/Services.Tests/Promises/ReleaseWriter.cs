using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Promises;

/// <summary>What infra/release runs. It is no part of the test run.</summary>
public sealed class ReleaseWriter(Systems systems)
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    [Fact(Explicit = true)]
    public async Task Writes_the_snapshot_of_the_present_version()
    {
        Assert.False(
            Directory.Exists(PathOf("")),
            $"{Releases.Present} has been released. Raise Version in Directory.Build.props."
        );
        using var keys = new TestFolder();
        await File.WriteAllTextAsync(Path.Combine(keys.Root, "1.key"), StoredLab.Key);
        await using var system = await systems.StartAsync(options =>
            options with
            {
                KeysFolder = keys.Root,
                Clock = new FakeClock(StoredLab.Now),
            }
        );
        var lab = await system.NewLabAsync(specimen: true);
        var (routes, verification) = await StoredLab.FillAsync(lab);

        // Until every fact has been taken in, a later answer could differ for that reason alone.
        var waiting = string.Join(
            " + ",
            ServiceDefaults.Hosting.ServiceNames.All.Select(service =>
                $"(select count(*) from {service}.wolverine_outgoing_envelopes) + (select count(*) from queues.wolverine_queue_{service}) + (select count(*) from {service}.wolverine_incoming_envelopes where status <> 'Handled')"
            )
        );
        await Eventually.ReadAsync(
            () => Sql.ScalarAsync<long>(system.ConnectionString, "select " + waiting),
            count => count == 0
        );

        var auditor = await system.Client.SignInAsync(lab.Auditor.Person.Login, StoredLab.PasswordOf(Role.Auditor));
        var answers = new JsonObject();
        foreach (var route in routes)
        {
            answers[route] = await StoredLab.GetAsync(system, auditor, route);
        }

        Directory.CreateDirectory(PathOf(""));
        var logins = JsonSerializer.SerializeToNode(
            lab.Accounts.ToDictionary(account => account.Key.ToString(), account => account.Value.Person.Login)
        );
        await File.WriteAllTextAsync(
            PathOf("answers.json"),
            new JsonObject { ["logins"] = logins, ["answers"] = answers }.ToJsonString(Readable) + "\n"
        );
        (
            await Calib.RunAsync(
                system.ClientEnvironment(auditor.Token!),
                "audit",
                "export",
                verification,
                "--out",
                PathOf("bundle.zip")
            )
        ).Succeeded();
        (await Calib.RunAsync(system.OperatorEnvironment, "backup", PathOf("backup.zip"))).Succeeded();
        await File.WriteAllLinesAsync(PathOf("events.jsonl"), EventSamples.Lines());
        foreach (var (file, lines) in Surfaces.ByFile)
        {
            await File.WriteAllLinesAsync(PathOf(file), lines().Distinct().Order(StringComparer.Ordinal));
        }
    }

    private static string PathOf(string file) => Releases.PathOf(Releases.Present, file);
}
