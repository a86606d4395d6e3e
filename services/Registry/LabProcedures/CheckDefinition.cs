using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class CheckDefinitionValidator : AbstractValidator<CheckDefinitionRequest>
{
    public CheckDefinitionValidator() => RuleFor(request => request.DefinitionText).Required();
}

/// <summary>What a lab has against a definition, besides what the language has.</summary>
internal static class DefinitionChecks
{
    /// <summary>Why a definition's id may not be used in this lab; null if it may.</summary>
    public static DefinitionMistake? IdMistake(string id, string text, IEnumerable<ProcedureState> known, string lab)
    {
        var shadowed = Procedures.Named(id, Procedures.All)
            ?? Procedures.All.FirstOrDefault(builtIn => builtIn.Id.LooksLike(id));
        if (shadowed is not null)
        {
            return Mistake("id_built_in", shadowed.Id, "id_own");
        }

        return known.FirstOrDefault(state => state.Procedure.LooksLike(id)) switch
        {
            { } shared when shared.LabId != lab => Mistake("id_shared", shared.Procedure, "id_own"),
            { } own when own.Procedure != id => Mistake("id_taken", own.Procedure, "id_taken"),
            _ => null,
        };

        DefinitionMistake Mistake(string code, string other, string fix) =>
            new(IdLine(text), code, Texts.Get("definition." + code, id, other), Texts.Get($"definition.{fix}.fix"));
    }

    /// <summary>A refusal that names every mistake.</summary>
    public static RefusalException ToRefusal(
        this IEnumerable<DefinitionMistake> mistakes,
        StatusCode code,
        string reason,
        string field
    ) => RefusalException.Of(code, reason, [.. mistakes.Select(mistake => new FieldError(field, mistake.Message))]);

    public static DefinitionFinding ToMessage(this DefinitionMistake mistake) =>
        new()
        {
            Line = mistake.Line,
            Code = mistake.Code,
            Cause = mistake.Cause.English,
            CauseZh = mistake.Cause.Chinese,
            Suggestion = mistake.Suggestion.English,
            SuggestionZh = mistake.Suggestion.Chinese,
        };

    private static int IdLine(string text) =>
        Math.Max(Array.FindIndex(text.Split('\n'), line => line.StartsWith("id:", StringComparison.Ordinal)), 0) + 1;
}

internal sealed partial class ProceduresApi
{
    public override async Task<CheckDefinitionResponse> CheckDefinition(
        CheckDefinitionRequest request,
        ServerCallContext context
    )
    {
        var (definition, mistakes) = DefinitionFile.Read(request.DefinitionText);
        var answer = new CheckDefinitionResponse
        {
            Sha256 = DefinitionFile.Sha256(request.DefinitionText),
            Mistakes = { mistakes.Select(DefinitionChecks.ToMessage) },
        };
        if (definition is null)
        {
            return answer;
        }

        var known = await journal.DefinedProceduresAsync(context.LabId());
        if (DefinitionChecks.IdMistake(definition.Id, definition.Text, known, context.LabId()) is { } mistake)
        {
            answer.Mistakes.Add(mistake.ToMessage());
        }

        (answer.Procedure, answer.Examples) = (definition.Id, definition.Examples.Count);
        answer.ExampleFailures.Add(DefinitionFile.Check(definition.Text).Mistakes.Select(DefinitionChecks.ToMessage));
        return answer;
    }
}
