using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Work;

/// <summary><c>calib check</c>, <c>approve</c> and <c>return</c>.</summary>
internal static class ReviewCommands
{
    public static Command Check() =>
        Signing("check", "Sign a record as its checker.", async (client, signature) =>
            Told(await client.Reviews.CheckReviewAsync(signature), "work.checked")
        );

    public static Command Approve() =>
        Signing("approve", "Sign a record as its approver, which issues its document.", async (client, signature) =>
        {
            var document = await client.Reviews.ApproveReviewAsync(signature);
            return new(document, report => VerificationReport.Describe(document, report));
        });

    public static Command Return()
    {
        var (id, reason) = (WorkCommands.VerificationArgument(), WorkCommands.ReasonOption(required: true));
        return Connection.Calling(
            new("return", "Return a record to its verifier, which voids the signatures.") { id, reason },
            async (line, client) =>
            {
                await client.ReviewAsync(line.GetValue(id)!);
                return Told(
                    await client.Reviews.ReturnReviewAsync(
                        new()
                        {
                            RequestId = CalibrationClient.NewRequestId(),
                            VerificationId = line.GetValue(id),
                            Reason = line.GetValue(reason),
                        }
                    ),
                    "work.returned"
                );
            }
        );
    }

    private static Command Signing(
        string name,
        string description,
        Func<CalibrationClient, SignReviewRequest, Task<Answer>> sign
    )
    {
        var id = WorkCommands.VerificationArgument();
        var hash = new Option<string>("--hash")
        {
            Description =
                "The headHash that 'calib show --json' gave when you read the record. A later submission is then refused.",
        };
        return Connection.Calling(new(name, description) { id, hash }, async (line, client) =>
        {
            var review = await client.ReviewAsync(line.GetValue(id)!);
            WorkCommands.Warn(
                line,
                "work.warnings",
                (review.PresentEvaluation ?? review.Submission.Evaluation).Warnings
            );
            var (record, seen) = (review.Submission.Record, review.Submission.ContentHash[..12]);
            var signature = review.SignatureWith(
                Password.Ask(
                    $"{record.Instrument.Serial}  {record.Procedure}  {record.Date}  {seen}\nPassword (密码): "
                )
            );
            signature.ContentHash = line.GetValue(hash) ?? signature.ContentHash;
            return await sign(client, signature);
        });
    }

    private static Answer Told(Review review, string key) =>
        new(review, report =>
            report.Line(
                report[
                    key,
                    review.Submission.VerificationId,
                    review.Submission.Record.Instrument.Serial,
                    Glossary.Verdict(review.Submission.Evaluation.Verdict)
                ]
            )
        );
}
