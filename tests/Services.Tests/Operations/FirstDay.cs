using System.Text.Json.Nodes;
using Calibration.Cli.Launcher.Servers;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Operations;

/// <summary>
/// An installation's first day, told once for the tests that look back on it: <c>calib up</c> is set up, traces and logs all that it
/// can, sets a message aside, issues a certificate, is backed up while it runs, and is killed.
/// </summary>
public sealed class FirstDay : IAsyncLifetime
{
    private readonly TestFolder folder = new();
    private readonly Collector collector = new();
    private StaffedLab lab = null!;

    public string Data => folder.PathOf("data");

    public string Backup => folder.PathOf("backup.zip");

    public Document Certificate { get; private set; } = null!;

    /// <summary>What the auditor took away before the backup.</summary>
    public Checkpoints Checkpoints { get; private set; } = null!;

    public JsonNode SetAside { get; private set; } = null!;

    public string ListedAfterRetry { get; private set; } = "";

    public CalibResult RebuildWhileRunning { get; private set; } = null!;

    public CalibResult Killed { get; private set; } = null!;

    public IReadOnlyList<CollectedSpan> Spans => collector.Spans;

    public List<string> Secrets { get; } = [];

    internal ProcessTree Processes { get; private set; } = null!;

    /// <summary>What <c>calib up --json</c> prints when it is ready.</summary>
    public static async Task<JsonNode> ReadyAsync(Calib up) =>
        JsonNode.Parse((await up.PrintedAsync(@"\{.*\}\n")).Value)!;

    /// <summary>A client under the session that a role opened on the first day.</summary>
    public CalibrationClient As(CalibrationClient client, Role role) => client.As(lab.Accounts[role].Client.Token);

    /// <summary>Submits a case, and gives the verification's id.</summary>
    public async Task<string> SubmitAsync(CalibrationClient client, string name)
    {
        var record = LabWork.Case(name);
        await As(client, Role.Registrar)
            .Register.RegisterFromRecordAsync(new() { RequestId = CalibrationClient.NewRequestId(), Record = record });
        var verifications = As(client, Role.Verifier).Verifications;
        var opened = await verifications.OpenVerificationAsync(
            new() { RequestId = CalibrationClient.NewRequestId(), Record = record }
        );
        await verifications.SubmitVerificationAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                VerificationId = opened.VerificationId,
                HeadHash = opened.HeadHash,
                Credential = lab.Accounts[Role.Verifier].Password,
            }
        );
        return opened.VerificationId;
    }

    public Task<Document> SignAsync(CalibrationClient client, string id) =>
        Workflow.IssueAsync(id, AccountOf(client, Role.Checker), AccountOf(client, Role.Approver));

    public async ValueTask InitializeAsync()
    {
        var environment = await collector.StartAsync();
        environment["CALIB_LOG_LEVEL"] = "Debug";
        environment["CALIB_TEST_PASSWORD_ITERATIONS"] = "1";
        await using var up = Calib.Start(environment, "up", "--data", Data, "--port", "0", "--json");
        var ready = await ReadyAsync(up);
        using var client = await CalibrationClient.ConnectAsync(new((string)ready["url"]!), token: null);
        await SetUpAsync(client, ((string)ready["setupUrl"]!).Split("/setup?code=")[1]);

        Certificate = await SignAsync(client, await SubmitPastAFaultAsync(client));
        await client.Documents.GetPublicStatusAsync(new() { Code = Secret(Certificate.StatusUrl.Split('/')[^1]) });
        await Eventually.TrueAsync(() =>
            Spans.Count(span =>
                span.Name.EndsWith(nameof(DocumentIssued), StringComparison.Ordinal) && span.Service is not null
            ) >= 3
        );

        RebuildWhileRunning = await Calib.RunAsync("rebuild", "--data", Data);
        Checkpoints = await As(client, Role.Auditor).Audit.GetCheckpointsAsync(new());
        (await Calib.RunAsync("backup", Backup, "--data", Data)).Succeeded();
        Processes = new(up.ProcessId);
        Killed = await up.SignalAsync("KILL");
    }

    public async ValueTask DisposeAsync()
    {
        await Eventually.TrueAsync(() => Processes?.Alive is null or []);
        await collector.DisposeAsync();
        folder.Dispose();
    }

    private StaffAccount AccountOf(CalibrationClient client, Role role) =>
        new(lab.Accounts[role].Person, lab.Accounts[role].Password, As(client, role));

    private string Secret(string secret)
    {
        Secrets.Add(secret);
        return secret;
    }

    private async Task SetUpAsync(CalibrationClient client, string code)
    {
        var password = Secret(StaffedLab.NewPassword());
        var first = await client.Identity.SetUpAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                SetupCode = Secret(code),
                Institute = "示例计量院",
                LabName = "压力室",
                Login = "founder",
                Name = "机构管理员",
                Password = password,
            }
        );
        lab = await StaffedLab.FillAsync(await client.SignInAsync("founder", password, first.Lab.Id));
        Secrets.AddRange(lab.Accounts.Values.SelectMany(account => new[] { account.Password, account.Client.Token! }));
        Secrets.AddRange([
            await File.ReadAllTextAsync(Path.Combine(Data, "postgres.password")),
            await File.ReadAllTextAsync(Path.Combine(Data, "keys", "1.key")),
        ]);
    }

    // Certification's store refuses the submission until the operator has mended it.
    private async Task<string> SubmitPastAFaultAsync(CalibrationClient client)
    {
        var database = PrivatePostgres.RunningIn(Data)!;
        await Sql.ExecuteAsync(
            database,
            "alter table certification.mt_events add constraint planted_fault check (false) not valid"
        );
        var id = await SubmitAsync(client, "jjg59-6mpa-first");
        await Eventually.ReadAsync(
            () => Sql.ScalarAsync<long>(database, "select count(*) from certification.wolverine_dead_letters"),
            count => count == 1
        );
        SetAside = JsonNode.Parse((await Calib.RunAsync("messages", "--data", Data, "--json")).Succeeded())![
            "messages"
        ]!
            .AsArray()
            .Single()!;

        await Sql.ExecuteAsync(database, "alter table certification.mt_events drop constraint planted_fault");
        (await Calib.RunAsync("messages", "retry", (string)SetAside["id"]!, "--data", Data)).Succeeded();
        await Eventually.ReadAsync(
            () => Sql.ScalarAsync<long>(database, "select count(*) from certification.wolverine_dead_letters"),
            count => count == 0
        );
        ListedAfterRetry = (await Calib.RunAsync("messages", "--data", Data)).Succeeded();
        return id;
    }
}
