using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Grpc.Core;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Verifications;

public sealed class CaseTests(Systems systems)
{
    [Fact]
    public async Task Every_case_gets_through_the_services_the_result_that_it_gets_offline_and_a_document_unless_it_is_invalid()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync(specimen: true);
        foreach (var template in DefinitionTemplates.Ids)
        {
            await StaffedLab.AdoptAsync(lab.Accounts, DefinitionTemplates.Text(template)!);
        }

        await Parallel.ForEachAsync(
            LabWork.Cases,
            new ParallelOptions { MaxDegreeOfParallelism = 8 },
            async (name, cancellation) =>
            {
                var record = LabWork.Unique(name);
                var offline = Evaluator.Evaluate(record);
                if (Procedures.Of(record).StandardFindings(record).Count > 0)
                {
                    Assert.Equal(Verdict.Invalid, offline.Verdict);
                    Assert.Equal(StatusCode.FailedPrecondition, (await Refused.ByAsync(lab.OpenAsync(record))).Code);
                    return;
                }

                var id = await lab.OpenAsync(record);
                var submitted = await lab.SubmitAsync(id);
                record.Definition = submitted.Record.Definition;
                Assert.Equal(record, submitted.Record);
                Assert.Equal(offline, submitted.Evaluation);
                if (offline.Verdict == Verdict.Invalid)
                {
                    Assert.Equal(Stage.Open, submitted.State);
                    await Refused.WithAsync("REVIEW_NOT_FOUND", lab.Checker.Client.ReviewAsync(id, cancellation));
                    return;
                }

                var document = await Workflow.IssueAsync(id, lab.Checker, lab.Approver, cancellation);
                Assert.Equal(
                    (offline.Verdict, offline.ValidUntil, true),
                    (document.Verdict, document.ValidUntil, document.Specimen)
                );
                Assert.All(
                    (
                        await lab.Auditor.Client.Verifications.GetHistoryAsync(
                            new() { VerificationId = id },
                            cancellationToken: cancellation
                        )
                    ).Steps,
                    step => Assert.NotEqual(step.Summary, step.SummaryZh)
                );
            }
        );
    }

    [Fact]
    public async Task An_unfinished_record_is_previewed_and_a_heading_is_planned()
    {
        var calculation = (await (await systems.EmbeddedAsync()).NewLabAsync()).Reader.Client.Calculation;
        var record = LabWork.Case("jjg59-6mpa-first");
        record.PistonGauge.CrossFloat.Points[1].Test.ClearMassKg();

        var preview = await calculation.PreviewRecordAsync(new() { Record = record });
        var refusal = await Refused.WithAsync(
            "RECORD_INVALID",
            calculation.EvaluateRecordAsync(new() { Record = record })
        );
        var plan = await calculation.PlanRecordAsync(new() { Record = record, Candidates = { record.Standard } });

        Assert.Equal(Verdict.Unspecified, preview.Verdict);
        Assert.Contains(preview.Items, item => item.Id == "fall_rate");
        Assert.Equal("pistonGauge.crossFloat.points[1].test.massKg", Assert.Single(refusal.Fields).Field);
        Assert.Contains(preview.Missing, missing => missing.Id == refusal.Fields[0].Field);
        Assert.True(Assert.Single(plan.Standards).Fit);
    }

    [Fact]
    public async Task The_pressure_of_a_load_is_the_same_by_grpc_as_offline()
    {
        var calculation = (await (await systems.EmbeddedAsync()).NewLabAsync()).Reader.Client.Calculation;
        var request = new PressureRequest
        {
            Inputs = Records.StrictJson.Parse<PressureInputs>(
                await File.ReadAllBytesAsync(Checkout.Case("pressure-oil-250mpa"))
            ),
            MonteCarlo = new() { Trials = 10_000, Seed = 1 },
        };

        Assert.Equal(
            Contracts.Calculating.Calculators.Pressure(request),
            await calculation.CalculatePressureAsync(request)
        );
    }
}
