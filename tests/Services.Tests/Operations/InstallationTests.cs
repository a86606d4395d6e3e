using System.IO.Compression;
using System.Security.Cryptography;
using Calibration.Cli.Launcher;
using Calibration.Cli.Launcher.Servers;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Operations;

public sealed class InstallationTests(FirstDay day, Systems systems) : IClassFixture<FirstDay>
{
    [Fact]
    public async Task After_sigkill_the_next_start_finds_its_data_rotates_an_old_key_and_sigterm_leaves_no_process()
    {
        File.SetLastWriteTimeUtc(Path.Combine(day.Data, "keys", "1.key"), DateTime.UtcNow.AddDays(-30));
        await using var up = Calib.Start(
            new() { ["CALIB_KEY_ROTATION_DAYS"] = "30" },
            "up",
            "--data",
            day.Data,
            "--port",
            "0",
            "--json"
        );
        var ready = await FirstDay.ReadyAsync(up);
        using var client = await CalibrationClient.ConnectAsync(new((string)ready["url"]!), token: null);

        Assert.Empty(day.Processes.Alive);
        Assert.Null(ready["setupUrl"]);
        await Eventually.TrueAsync(() => File.Exists(Path.Combine(day.Data, "keys", "2.key")));
        await AssertCertificateAsync(client);
        await AssertEndsWholeAsync(up, "TERM");
    }

    [Fact]
    public async Task An_ordinary_user_restores_the_backup_elsewhere_finds_the_audit_intact_and_goes_on_issuing_until_ctrl_c()
    {
        using var user = new OrdinaryUser(day.Backup);
        (await user.RunAsync("restore", "backup.zip")).Succeeded();

        await using var up = user.Start("up", "--port", "0", "--json");
        using var client = await CalibrationClient.ConnectAsync(
            new((string)(await FirstDay.ReadyAsync(up))["url"]!),
            token: null
        );
        await AssertCertificateAsync(client);

        var audit = day.As(client, Role.Auditor).Audit;
        var report = await audit.VerifyLabAsync(new() { Since = day.Checkpoints });
        Assert.True(report is { Intact: true, Recomputes: true, ResultCount: 1 }, report.ToString());
        var bundle = await audit.ExportBundleAsync(new() { VerificationId = day.Certificate.VerificationId });
        await File.WriteAllBytesAsync(user.PathOf("bundle.zip"), bundle.Content.Memory);
        (await Calib.RunAsync("audit", "verify", user.PathOf("bundle.zip"))).Succeeded();

        var next = await day.SignAsync(client, await day.SubmitAsync(client, "jjg882-annex-d"));
        Assert.Equal(day.Certificate.SealSha256, next.SealSha256);
        Assert.NotEqual(day.Certificate.Number, next.Number);
        await AssertEndsWholeAsync(up, "INT");
    }

    [Fact]
    public async Task A_restore_replaces_nothing_and_a_lost_table_or_projection_is_made_again()
    {
        using var folder = new TestFolder();
        var database = await systems.NewDatabaseAsync();
        Dictionary<string, string> elsewhere = new() { ["CALIB_DATABASE"] = database, ["CALIB_DATA"] = folder.Root };
        (await Calib.RunAsync(elsewhere, "restore", day.Backup)).Succeeded();
        Assert.StartsWith(
            "The database is in use already",
            (await Calib.RunAsync(elsewhere, "restore", day.Backup)).Error,
            StringComparison.Ordinal
        );

        var projections = await ProjectionsAsync(database);
        Assert.Contains(
            "certification.mt_doc_review " + day.Certificate.VerificationId,
            projections,
            StringComparison.Ordinal
        );
        await Sql.ExecuteAsync(database, "drop table certification.mt_doc_review");
        var behind = await Calib.RunAsync(elsewhere, "migrate", "--check");
        Assert.Equal(1, behind.ExitCode);
        Assert.StartsWith(
            "certification: would create or extend certification.mt_doc_review",
            Assert.Single(behind.Output.Trim().Split('\n'), line =>
                !line.EndsWith("up to date", StringComparison.Ordinal)
            ),
            StringComparison.Ordinal
        );
        (await Calib.RunAsync(elsewhere, "migrate", "certification")).Succeeded();
        Assert.Equal(0, await Sql.ScalarAsync<long>(database, "select count(*) from certification.mt_doc_review"));
        (await Calib.RunAsync(elsewhere, "rebuild")).Succeeded();
        Assert.Equal(projections, await ProjectionsAsync(database));

        // An event that cannot be read stops a rebuild, and the service then stays down.
        await Sql.ExecuteAsync(database, "update certification.mt_events set data = '[]'");
        Assert.StartsWith(
            "The work on certification stopped: ",
            (await Calib.RunAsync(elsewhere, "rebuild", "certification")).Error,
            StringComparison.Ordinal
        );
        using var ports = new Ports();
        (elsewhere["CALIB_PORT"], elsewhere["CALIB_GRPC_PORT"]) = ($"{ports.Next()}", $"{ports.Next()}");
        Assert.Contains(
            "Run 'calib rebuild certification'",
            (await Calib.RunAsync(elsewhere, "serve", "certification")).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_damaged_backup_is_refused_before_a_database_is_made()
    {
        using var folder = new TestFolder();
        File.Copy(day.Backup, folder.PathOf("backup.zip"));
        using (var zip = ZipFile.Open(folder.PathOf("backup.zip"), ZipArchiveMode.Update))
        {
            using var key = zip.GetEntry("keys/1.key")!.Open();
            key.Write("!"u8);
        }

        var result = await Calib.RunAsync("restore", folder.PathOf("backup.zip"), "--data", folder.PathOf("data"));

        Assert.Equal(
            (2, $"{folder.PathOf("backup.zip")} is not a backup, or it is damaged. Nothing was restored.\n"),
            (result.ExitCode, result.Error)
        );
        Assert.False(PrivatePostgres.ExistsIn(folder.PathOf("data")));
    }

    [Fact]
    public void A_poison_message_is_listed_with_its_cause_until_it_is_retried()
    {
        Assert.Equal("certification", (string?)day.SetAside["service"]);
        Assert.EndsWith(nameof(ReviewRequested), (string?)day.SetAside["type"], StringComparison.Ordinal);
        Assert.Contains("planted_fault", (string?)day.SetAside["cause"], StringComparison.Ordinal);
        Assert.Equal("No message is set aside.\n", day.ListedAfterRetry);
    }

    [Fact]
    public void A_running_service_is_not_rebuilt() =>
        Assert.Equal(
            (2, "registry is running, and would decide on half of a projection. Stop it first.\n"),
            (day.RebuildWhileRunning.ExitCode, day.RebuildWhileRunning.Error)
        );

    [Theory]
    [InlineData("SubmitVerification", "acquisition calculation certification")]
    [InlineData("ApproveReview", "acquisition certification registry scheduling")]
    public void One_trace_follows_a_signature_through_the_services_that_it_reaches(string call, string services)
    {
        var spans = day.Spans.Where(span => span.Verification == day.Certificate.VerificationId).ToList();
        var trace = spans.Single(span => span.Name.EndsWith(call, StringComparison.Ordinal)).Trace;

        Assert.Equal(
            services.Split(' '),
            spans.Where(span => span.Trace == trace).Select(span => span.Service).Distinct().Order()
        );
        Assert.Contains(day.Spans, span =>
            span.Trace == trace && span.Attributes.Keys.Any(key => key.StartsWith("db.", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void No_secret_is_in_a_log_or_a_span_even_at_debug_level()
    {
        var logs =
            string.Concat(Directory.GetFiles(Path.Combine(day.Data, "logs")).Select(File.ReadAllText))
            + day.Killed.Error;
        var spans = string.Join('\n', day.Spans.SelectMany(span => span.Attributes.Values.Append(span.Name)));

        Assert.Contains(" Debug registry ", logs, StringComparison.Ordinal);
        Assert.DoesNotContain(day.Secrets, secret =>
            logs.Contains(secret, StringComparison.Ordinal) || spans.Contains(secret, StringComparison.Ordinal)
        );
    }

    /// <summary>Every row of every service's projections.</summary>
    private static async Task<string> ProjectionsAsync(string database)
    {
        var tables = await Sql.ScalarAsync<string[]>(
            database,
            "select array_agg(schemaname || '.' || tablename) from pg_tables where starts_with(tablename, 'mt_doc_')"
        );
        var rows = string.Join(
            " union all ",
            tables.Select(table => $"select concat_ws(' ', '{table}', id, data) as line from {table}")
        );
        return await Sql.ScalarAsync<string>(
            database,
            $"select string_agg(line, chr(10) order by line) from ({rows}) as rows"
        );
    }

    private static async Task AssertEndsWholeAsync(Calib up, string signal)
    {
        var processes = new ProcessTree(up.ProcessId);
        Assert.Contains("postgres", processes.Alive);

        var ended = await up.SignalAsync(signal);

        Assert.Equal((0, ""), (ended.ExitCode, ended.Error));
        Assert.Empty(processes.Alive);
    }

    private async Task AssertCertificateAsync(CalibrationClient client)
    {
        var pdf = await day.As(client, Role.Auditor)
            .Documents.DownloadDocumentAsync(
                new() { Document = day.Certificate.Id, Part = DownloadDocumentRequest.Types.Part.Pdf }
            );

        Assert.Equal(day.Certificate.PdfSha256, Convert.ToHexStringLower(SHA256.HashData(pdf.Content.Span)));
    }
}
