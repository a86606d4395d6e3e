using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class StaffedLab
{
    /// <summary>
    /// Brings a definition into force with a lab's accounts: the verifier drafts it, the approver approves it, and the
    /// three who sign are authorised for it. A first revision holds for past work too, and a later one from today.
    /// </summary>
    internal static async Task<LabProcedure> AdoptAsync(
        IReadOnlyDictionary<Role, StaffAccount> accounts,
        string definitionText,
        CancellationToken cancellation = default
    )
    {
        var draft = new DraftProcedureRequest
        {
            RequestId = CalibrationClient.NewRequestId(),
            DefinitionText = definitionText,
            Note = "供演示和培训使用",
        };
        var drafted = await accounts[Role.Verifier]
            .Client.LabProcedures.DraftProcedureAsync(draft, cancellationToken: cancellation);

        var approver = accounts[Role.Approver];
        var approval = new ApproveProcedureRequest
        {
            RequestId = CalibrationClient.NewRequestId(),
            Procedure = drafted.Id,
            Sha256 = drafted.Draft.Sha256,
            EffectiveFrom = drafted.Revisions.Count == 0 ? "2000-01-01" : "",
            Credential = approver.Password,
        };
        var approved = await approver.Client.LabProcedures.ApproveProcedureAsync(
            approval,
            cancellationToken: cancellation
        );

        foreach (var role in Signers)
        {
            await AuthoriseAsync(
                accounts[Role.Administrator].Client,
                accounts[role].Person,
                [approved.Id],
                cancellation
            );
        }

        return approved;
    }

    internal static async Task AuthoriseAsync(
        CalibrationClient administrator,
        Person person,
        IEnumerable<string> procedures,
        CancellationToken cancellation
    )
    {
        var request = new GrantAuthorisationsRequest
        {
            RequestId = CalibrationClient.NewRequestId(),
            PersonId = person.Id,
            Authorisations = { procedures.Select(id => new Authorisation { Procedure = id, ValidUntil = LastDay }) },
        };
        await administrator.Identity.GrantAuthorisationsAsync(request, cancellationToken: cancellation);
    }
}
