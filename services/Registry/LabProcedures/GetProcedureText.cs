using DiffPlex.DiffBuilder;
using DiffPlex.DiffBuilder.Model;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class GetProcedureTextValidator : AbstractValidator<GetProcedureTextRequest>
{
    public GetProcedureTextValidator() => RuleFor(request => request.Procedure).Required();
}

internal static class TextComparison
{
    private const int Context = 3;

    /// <summary>The lines that differ, and the unchanged ones around them.</summary>
    public static IEnumerable<ComparedLine> Of(string earlier, string later)
    {
        var pieces = InlineDiffBuilder.Diff(earlier, later, ignoreWhiteSpace: false).Lines;
        var shown = pieces
            .Index()
            .Where(piece => piece.Item.Type != ChangeType.Unchanged)
            .SelectMany(piece => Enumerable.Range(piece.Index - Context, (2 * Context) + 1))
            .ToHashSet();
        var (oldNumber, newNumber) = (0, 0);
        foreach (var (index, piece) in pieces.Index())
        {
            var line = new ComparedLine { Text = piece.Text };
            if (piece.Type != ChangeType.Inserted)
            {
                line.OldNumber = ++oldNumber;
            }

            if (piece.Type != ChangeType.Deleted)
            {
                line.NewNumber = ++newNumber;
            }

            if (shown.Contains(index))
            {
                yield return line;
            }
        }
    }
}

internal sealed partial class ProceduresApi
{
    public override async Task<ProcedureText> GetProcedureText(
        GetProcedureTextRequest request,
        ServerCallContext context
    )
    {
        var known = await journal.DefinedProceduresAsync(context.LabId());
        var state = Defined(known, request.Procedure, request.OwnerLabId);
        var draft = request.HasRevision || state.LabId != context.LabId() ? null : state.Draft;
        var number = request.HasRevision ? request.Revision : state.Revisions.Count;
        var text = new ProcedureText
        {
            Definition = draft is null ? await RevisionAsync(number, "revision") : await journal.PinAsync(state, draft),
        };

        var before = draft is null ? number - 1 : number;
        if (request.HasCompareWith || before > 0)
        {
            text.ComparedWith = request.HasCompareWith ? request.CompareWith : before;
            var earlier = await RevisionAsync(text.ComparedWith, "compareWith");
            text.Changes.Add(TextComparison.Of(earlier.Text, text.Definition.Text));
        }

        return text;

        Task<PinnedDefinition> RevisionAsync(int wanted, string field)
        {
            if (wanted < 1 || wanted > state.Revisions.Count)
            {
                throw Refuse.NotFound(field, "no_such_revision", state.Procedure, wanted);
            }

            return journal.PinAsync(state, state.Revisions[wanted - 1]);
        }
    }
}
