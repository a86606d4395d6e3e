using Calibration.Cli.Work;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;
using Decision = Calibration.Contracts.V1.RecallEntry.Types.Decision;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Model;

/// <summary>
/// The commands on standards and documents. A reference standard verifies piston gauges, which become standards of
/// the lab that verified them and verify transmitters. All work is of today.
/// </summary>
internal sealed partial class RegisterModel(TestLab[] labs, PeopleModel people)
{
    private const string GaugeCase = "jjg59-6mpa-first";
    private const string TransmitterCase = "jjg882-annex-d";

    private static readonly Decision[] Decisions = [Decision.Stands, Decision.CustomerInformed, Decision.Reverify];

    private readonly List<ModelStandard> standards = [];
    private readonly List<ModelDocument> documents = [];
    private readonly DateOnly today = labs[0].Lab.DateAt(DateTimeOffset.UtcNow);

    public static string[] ProcedureIds { get; } =
    [LabWork.Case(GaugeCase).Procedure, LabWork.Case(TransmitterCase).Procedure];

    public IEnumerable<ModelCommand> Commands =>
        [
            new(4, () =>
                labs.Where(_ => standards.Count(standard => standard.Certificate is null) < 2).Select(Acquire)
            ),
            new(5, () =>
                standards.SelectMany(standard => labs.Except(standard.Holders).Select(lab => Lend(standard, lab)))
            ),
            new(2, () =>
                standards.SelectMany(standard => standard.Holders.Skip(1).Select(lab => Return(standard, lab)))
            ),
            new(1, () => Usable.Where(use => use.Standard.Certificate is null).Select(IssueGauge)),
            new(3, () => Usable.Where(use => use.Standard.Certificate is not null).Select(IssueTransmitter)),
            new(1, () => documents.Where(document => !document.Withdrawn).Select(Withdraw)),
            new(2, () => standards.Where(standard => standard.Suspension is null).Select(Suspend)),
            new(3, () => standards.Where(standard => standard.Suspension is not null).SelectMany(Reinstatements)),
            new(3, () => standards.SelectMany(standard => standard.Recalls).SelectMany(DecisionsOn)),
        ];

    private IEnumerable<(ModelStandard Standard, TestLab Lab)> Usable =>
        standards
            .Where(standard => standard.IsUsable)
            .SelectMany(standard => standard.Holders.Select(lab => (standard, lab)));

    private string NextStandard => $"S{standards.Count + 1}";

    private string NextDocument => $"D{documents.Count + 1}";

    private ModelStep Step(
        string name,
        ModelStandard standard,
        Func<StandardService.StandardServiceClient, Task> act
    ) => new(name, async () =>
        {
            await act(standard.Owner.Registrar.Client.Standards);
            await CheckAsync(standard);
        });

    private ModelStep Acquire(TestLab lab) => new($"register {NextStandard} in {people.LabelOf(lab)}", async () =>
        {
            var record = NewRecord(GaugeCase);
            record.Standard.Serial = NextStandard;
            standards.Add(new(NextStandard, (await lab.RegisterAsync(record)).StandardId, NextStandard, lab, null));
            await CheckAsync(standards[^1]);
        });

    private ModelStep Lend(ModelStandard standard, TestLab lab) =>
        Step($"lend {standard.Label} to {people.LabelOf(lab)}", standard, async owner =>
        {
            await owner.LendStandardAsync(
                new()
                {
                    RequestId = NewId(),
                    StandardId = standard.Id,
                    Loan = new() { LabId = lab.Id },
                }
            );
            standard.Loans[lab] = true;
        });

    private ModelStep Return(ModelStandard standard, TestLab lab) =>
        Step($"return {standard.Label} from {people.LabelOf(lab)}", standard, async owner =>
        {
            await owner.EndLoanAsync(
                new()
                {
                    RequestId = NewId(),
                    StandardId = standard.Id,
                    LabId = lab.Id,
                }
            );
            standard.Loans[lab] = false;
        });

    private ModelStep IssueGauge((ModelStandard Standard, TestLab Lab) use) =>
        new(
            $"issue-gauge {NextDocument} = {NextStandard} in {people.LabelOf(use.Lab)} on {use.Standard.Label}",
            async () =>
            {
                var document = await IssueAsync(GaugeCase, use.Standard, use.Lab);
                var gauge = await use.Lab.Registrar.Client.Standards.RegisterStandardAsync(
                    new()
                    {
                        RequestId = NewId(),
                        Details = new() { InstrumentId = document.Issued.InstrumentId },
                    }
                );
                standards.Add(new(NextStandard, gauge.Id, document.Issued.Serial, use.Lab, document));
                await CheckAsync(standards[^1]);
            }
        );

    private ModelStep IssueTransmitter((ModelStandard Standard, TestLab Lab) use) =>
        new($"issue {NextDocument} in {people.LabelOf(use.Lab)} on {use.Standard.Label}", () =>
            IssueAsync(TransmitterCase, use.Standard, use.Lab)
        );

    private async Task<ModelDocument> IssueAsync(string name, ModelStandard standard, TestLab lab)
    {
        var record = NewRecord(name);
        (record.Instrument.Serial, record.Standard) = (NextDocument, new() { Serial = standard.Serial });
        var signers = await people.SignersAsync(lab, record.Procedure);
        var opened = await signers[0]
            .Client.Verifications.OpenVerificationAsync(
                new()
                {
                    RequestId = NewId(),
                    Record = record,
                    InstrumentId = (await lab.RegisterAsync(record)).InstrumentId,
                }
            );
        var submitted = await signers[0].Client.SubmitAsync(opened.VerificationId, signers[0].Password);
        Assert.True(submitted.Evaluation?.Verdict == Verdict.Pass, submitted.Evaluation?.Problems.ToString());
        var issued = await Workflow.IssueAsync(opened.VerificationId, signers[1], signers[2]);
        Assert.Equal(
            signers.Select(signer => signer.Person.Name),
            [issued.Verifier.Signer.Name, issued.Checker.Signer.Name, issued.Approver.Signer.Name]
        );

        // A recall that lasts takes in later work too, unless the certificate in between was decided to stand.
        var document = new ModelDocument(NextDocument, issued, lab, standard);
        documents.Add(document);
        foreach (var recall in standard.Chain.SelectMany(link => link.Recalls).Where(recall => recall.Lasts))
        {
            if (recall.Entries.GetValueOrDefault(standard.Certificate!) != Decision.Stands)
            {
                recall.Entries[document] = Decision.Unspecified;
            }
        }

        await CheckAsync(document);
        return document;
    }

    private ModelStep Withdraw(ModelDocument document) => new($"withdraw {document.Label}", async () =>
        {
            await document.Lab.WithdrawAsync(document.Issued, "数据有误");
            document.Withdrawn = true;
            await CheckAsync(document);
            if (standards.Find(standard => standard.Certificate == document) is { } gauge)
            {
                Open(await ReadAsync(gauge, gauge.Owner), gauge, isSuspension: false);
                await CheckAsync(gauge);
            }
        });

    private ModelStep Suspend(ModelStandard standard) => Step($"suspend {standard.Label}", standard, async owner =>
        {
            var request = new SuspendStandardRequest
            {
                RequestId = NewId(),
                StandardId = standard.Id,
                Reason = "跌落",
            };
            Open(await owner.SuspendStandardAsync(request), standard, isSuspension: true);
        });

    private void Open(Standard found, ModelStandard standard, bool isSuspension)
    {
        var recall = new ModelRecall(found.Suspensions[^1].RecallId, isSuspension);
        standard.Recalls.Add(recall);
        foreach (var document in documents.Where(document => document.Standard.Chain.Contains(standard)))
        {
            recall.Entries[document] = Decision.Unspecified;
        }
    }

    private ModelStep[] Reinstatements(ModelStandard standard) =>
        [Reinstate(standard, true), Reinstate(standard, false)];

    private ModelStep Reinstate(ModelStandard standard, bool unfounded) =>
        Step($"reinstate {standard.Label}, unfounded: {unfounded}", standard, async owner =>
        {
            await owner.ReinstateStandardAsync(
                new()
                {
                    RequestId = NewId(),
                    StandardId = standard.Id,
                    Reason = "已修复",
                    Unfounded = unfounded,
                }
            );
            standard.Suspension!.Lasts = false;
        });

    private IEnumerable<ModelStep> DecisionsOn(ModelRecall recall) =>
        from document in recall.Entries.Keys
        from decision in document.Withdrawn ? [Decision.Withdrawn] : Decisions
        select Decide(recall, document, decision);

    private ModelStep Decide(ModelRecall recall, ModelDocument document, Decision decision) =>
        new($"decide {document.Label}: {decision}", async () =>
        {
            var entry = (await EntriesAsync(recall, document.Lab)).Single(entry =>
                entry.Document.DocumentId == document.Issued.Id
            );
            await document.Lab.Registrar.Client.Recalls.DecideRecallEntryAsync(
                new()
                {
                    RequestId = NewId(),
                    RecallId = recall.Id,
                    EntryId = entry.Id,
                    Decision = decision,
                    Reason = "已评估",
                }
            );
            recall.Entries[document] = decision;
            await CheckAsync(recall);
        });

    private Record NewRecord(string name)
    {
        var record = LabWork.Case(name);
        record.Date = today.Iso();
        foreach (var device in new[] { record.Standard, record.Meter }.OfType<Device>())
        {
            device.ValidUntil = today.AddYears(1).Iso();
        }

        return record;
    }
}
