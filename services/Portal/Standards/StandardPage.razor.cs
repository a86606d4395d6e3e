using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Portal.Register;
using Calibration.Portal.Requests;
using Microsoft.AspNetCore.Components;

namespace Calibration.Portal.Standards;

/// <summary>A standard, with all that its owner can do to it.</summary>
public partial class StandardPage
{
    private Standard standard = new();
    private RegisterHistory history = new();
    private IReadOnlyList<Lab> labs = [];

    [Parameter]
    public string Id { get; set; } = "";

    private bool IsOwn => standard.LabId == Visit.Caller.Lab.Id;

    private bool MayChange => IsOwn && Visit.Has(Role.Registrar);

    private string Unit => standard.Current.Range?.Unit ?? "";

    // A weight set that never had a certificate stops no work.
    private bool LacksCertificate =>
        standard
            is { Status: Standard.Types.Status.Expired }
                and not { Details.WeightSetId.Length: > 0, Certificates.Count: 0 };

    private (string Name, string Day)[] DueDays =>
        [("validUntil", standard.Current.ValidUntil), ("nextCheck", standard.NextCheck)];

    private string CheckInterval =>
        standard.Details.HasCheckIntervalMonths ? T("register.months", standard.Details.CheckIntervalMonths) : "";

    private string CheckLimit =>
        Wording.Amount(standard.Details.HasCheckLimitPercent, standard.Details.CheckLimitPercent, "%");

    private IEnumerable<Choice> Borrowers =>
        labs.Where(lab => lab.Id != standard.LabId).Select(lab => new Choice(lab.Id, LabName(lab.Id)));

    private bool IsWideForm =>
        Editing?.Draft.Request
            is ReviseStandardRequest
                or RecordCertificateRequest
                or SuspendStandardRequest
                or RecordIntermediateCheckRequest;

    protected override async Task LoadAsync()
    {
        (standard, labs) = (await Api.Standards.GetStandardAsync(new() { StandardId = Id }), await Api.LabsAsync());
        history = IsOwn ? await Api.Register.GetRegisterHistoryAsync(new() { Id = Id }) : new();
    }

    private static string LimitOf(IntermediateCheck check) =>
        check.HasLimit ? Wording.Amount(true, check.Limit, check.Unit) : Wording.Amount(true, check.LimitPercent, "%");

    private string LabName(string id) => Wording.Lab(labs, id, Visit.Language);

    private Enum? StateOf(StandardCertificate certificate) =>
        certificate switch
        {
            { Withdrawn: true } => Document.Types.Status.Withdrawn,
            { Failed: true } => Verdict.Fail,
            _ when CivilDates.Parse(certificate.ValidUntil) < Visit.Today => Document.Types.Status.Expired,
            _ => certificate.Number == standard.Current.Certificate ? Document.Types.Status.Valid : null,
        };

    private void Revise() =>
        Edit(
            "register.revise",
            new ReviseStandardRequest
            {
                StandardId = Id,
                Details = standard.Details.Clone(),
                ExpectedVersion = standard.Version,
            },
            request => Api.Standards.ReviseStandardAsync(request)
        );

    private void SetStatus() =>
        Edit("register.set_status", new SetStandardStatusRequest { StandardId = Id }, request =>
            Api.Standards.SetStandardStatusAsync(request)
        );

    private void Certify(StandardCertificate? earlier) =>
        Edit(
            "standard.certify",
            new RecordCertificateRequest { StandardId = Id, Certificate = earlier?.Clone() ?? new() },
            request => Api.Standards.RecordCertificateAsync(request)
        );

    private void Withdraw(StandardCertificate certificate) =>
        Edit(
            "standard.withdraw",
            new WithdrawCertificateRequest { StandardId = Id, Number = certificate.Number },
            request => Api.Standards.WithdrawCertificateAsync(request),
            danger: true
        );

    private void AddCheck() =>
        Edit(
            "standard.check",
            new RecordIntermediateCheckRequest
            {
                StandardId = Id,
                Check = new() { Date = Visit.Today.Iso() },
            },
            request => Api.Standards.RecordIntermediateCheckAsync(request)
        );

    private void Suspend() =>
        Edit(
            "standard.suspend",
            new SuspendStandardRequest { StandardId = Id },
            request => Api.Standards.SuspendStandardAsync(request),
            danger: true
        );

    private void Reinstate() =>
        Edit("standard.reinstate", new ReinstateStandardRequest { StandardId = Id }, request =>
            Api.Standards.ReinstateStandardAsync(request)
        );

    private void Lend() =>
        Edit(
            "standard.lend",
            new LendStandardRequest
            {
                StandardId = Id,
                Loan = new() { From = Visit.Today.Iso() },
            },
            request => Api.Standards.LendStandardAsync(request)
        );

    private void EndLoan(Loan loan) =>
        Edit(
            "standard.end_loan",
            new EndLoanRequest { StandardId = Id, LabId = loan.LabId },
            request => Api.Standards.EndLoanAsync(request),
            danger: true
        );
}
