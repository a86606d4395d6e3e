using System.Text;
using Calibration.Contracts.Definitions;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class DraftProcedureValidator : AbstractValidator<DraftProcedureRequest>
{
    public DraftProcedureValidator()
    {
        RuleFor(request => request.DefinitionText)
            .Must((request, text) => (text.Length == 0) != (request.Template.Length == 0))
            .Because(Texts.Get("fault.text_or_template"));
        RuleFor(request => request.Note).AtMost(RequestLimits.ReasonLength);
    }
}

internal static class DraftProcedureDecision
{
    /// <summary>The definition that the request holds or names.</summary>
    public static Definition Read(DraftProcedureRequest request)
    {
        var text = request.Template.Length > 0 ? DefinitionTemplates.Text(request.Template) : request.DefinitionText;
        if (text is null)
        {
            throw Refuse.NotFound("template", "no_such_template", string.Join(", ", DefinitionTemplates.Ids));
        }

        var (definition, mistakes) = DefinitionFile.Read(text);
        if (definition is null)
        {
            throw Invalid(mistakes);
        }

        return definition;
    }

    /// <param name="known">The defined procedures that the lab has now.</param>
    public static IReadOnlyList<object> Decide(
        DraftProcedureRequest request,
        Definition definition,
        IReadOnlyList<ProcedureState> known,
        string lab
    )
    {
        if (DefinitionChecks.IdMistake(definition.Id, definition.Text, known, lab) is { } mistake)
        {
            throw Invalid([mistake]);
        }

        var state = known.FirstOrDefault(state => state.Procedure == definition.Id);
        if (request.HasExpectedVersion && request.ExpectedVersion != (state?.StreamVersion ?? 0))
        {
            var cause = request.ExpectedVersion == 0 ? "procedure_exists" : "procedure_changed";
            throw Refuse.Aborted("expectedVersion", cause, definition.Id);
        }

        var note = string.IsNullOrWhiteSpace(request.Note) ? state?.Draft?.Saved.Note : request.Note.Trim();
        var (name, isCalibration) = (definition.Name, definition.IsCalibration);
        var saved = new ProcedureDrafted(
            definition.Id,
            name.English,
            name.Chinese,
            isCalibration,
            definition.Sha256,
            note ?? ""
        );
        if (state is { Revisions: [.., var latest] })
        {
            RequireRevision(saved, latest, isRetired: state.Retirement is not null);
        }

        return saved == state?.Draft?.Saved ? [] : [saved];
    }

    private static void RequireRevision(ProcedureDrafted saved, ApprovedRevision latest, bool isRetired)
    {
        if (saved.Sha256 == latest.Draft.Saved.Sha256 && !isRetired)
        {
            throw Refuse.Precondition("definitionText", "procedure_unchanged", latest.Number);
        }

        if (saved.IsCalibration != latest.Draft.Saved.IsCalibration)
        {
            throw Refuse.Precondition("definitionText", "procedure_kind_changed");
        }

        if (saved.Note.Length == 0)
        {
            throw Refuse.Invalid("note", "revision_note_needed");
        }
    }

    private static RefusalException Invalid(IEnumerable<DefinitionMistake> mistakes) =>
        mistakes.ToRefusal(StatusCode.InvalidArgument, "DEFINITION_INVALID", "definitionText");
}

internal sealed partial class ProceduresApi
{
    public override Task<LabProcedure> DraftProcedure(DraftProcedureRequest request, ServerCallContext context)
    {
        var definition = DraftProcedureDecision.Read(request);
        return journal.WriteAsync(context, request, async work =>
        {
            var known = await LockProceduresAsync(work);
            var events = DraftProcedureDecision.Decide(request, definition, known, work.Lab);
            var id = known.FirstOrDefault(state => state.Procedure == definition.Id)?.Id ?? UnitOfWork.NewId("prc");
            var stream = await work.LoadAsync<ProcedureState>(id);
            stream.Append(events);
            work.Keep(Encoding.UTF8.GetBytes(definition.Text));
            return stream.State!.ToMessage(work.Lab, Today(context));
        });
    }
}
