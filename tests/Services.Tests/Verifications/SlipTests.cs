using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Calibration.Services.Tests.Portal;
using Grpc.Core;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Verifications;

public sealed class SlipTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task No_slip_that_is_stopped_offline_comes_to_review_whether_it_is_sent_whole_or_as_a_correction()
    {
        var system = await systems.EmbeddedAsync();
        var slips = Directory
            .GetFiles(Checkout.PathOf("tests", "cases"), "slip-*.json")
            .Where(path => !path.EndsWith(".expected.json", StringComparison.Ordinal))
            .Select(path => RecordFile.Read(path))
            .Where(record => Evaluator.Faults(record).Count > 0)
            .ToList();
        var lab = await system.NewLabAsync(specimen: true);

        Assert.NotEmpty(slips);
        await Assert.AllAsync(slips, async record =>
        {
            var refusal = await Refused.ByAsync(SubmitAsync(record));
            Assert.Contains(refusal.Code, new[] { StatusCode.InvalidArgument, StatusCode.FailedPrecondition });
        });

        // The piece is sound by itself, and contradicts the rest.
        var id = await lab.OpenAsync(LabWork.Unique("jjg882-annex-d"));
        await lab.RecordAsync(
            id,
            new() { Transmitter = LabWork.Case("slip-actual-far-from-nominal").Transmitter },
            "重测"
        );
        Assert.Equal(Stage.Open, (await lab.SubmitAsync(id)).State);

        async Task SubmitAsync(Contracts.V1.Record record)
        {
            var mark = TestLab.NewMark();
            foreach (var device in new[] { record.Instrument, record.Standard, record.Meter }.OfType<Device>())
            {
                device.Serial += mark;
            }

            await lab.SubmitAsync(await lab.OpenAsync(record));
        }
    }

    [Fact]
    public async Task The_command_stops_a_slip_and_each_signer_is_shown_every_warning_first()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var slip = LabWork.Case("slip-actual-far-from-nominal");
        await lab.RegisterAsync(slip);
        var warned = LabWork
            .Cases.Select(LabWork.Unique)
            .First(record => Evaluator.Evaluate(record) is { Verdict: Verdict.Pass, Warnings.Count: > 0 });
        var submitted = await lab.SubmitAsync(await lab.OpenAsync(warned));

        var stopped = await RunAsync(lab.Verifier, "submit", Checkout.Case("slip-actual-far-from-nominal"));
        var check = await RunAsync(lab.Checker, "check", submitted.Id, "--json");
        await using var tab = await chromium.SignInAsync(lab, lab.Approver, $"/reviews/{submitted.Id}");
        await tab.ShootAsync("review-warned");
        await tab.ClickAsync("Approve and issue");

        Assert.Equal((1, 0), (stopped.ExitCode, check.ExitCode));
        foreach (var warning in submitted.Evaluation.Warnings)
        {
            Assert.Contains(warning.Message, check.Error, StringComparison.Ordinal);
            await tab.SeeAsync(warning.Message, "dialog[open]");
        }

        Task<CalibResult> RunAsync(StaffAccount account, params string[] arguments) =>
            Calib.RunAsync(
                new Dictionary<string, string>(lab.System.ClientEnvironment(account.Client.Token!))
                {
                    ["CALIB_PASSWORD"] = account.Password,
                },
                arguments
            );
    }
}
