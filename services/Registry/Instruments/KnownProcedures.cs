using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Procedures.Defined;
using Calibration.Registry.LabProcedures;

namespace Calibration.Registry.Instruments;

/// <summary>The procedures that an instrument may have: the built-in ones, the lab's own, and the templates that it could adopt.</summary>
/// <param name="ofLab">The lab's own, in force or not.</param>
internal sealed class KnownProcedures(IReadOnlyList<LabProcedure> ofLab)
{
    private readonly Lazy<List<ProcedureInfo>> readable = new(() =>
        [
            .. Procedures
                .All.Concat(
                    ofLab
                        .Where(own => own.Definition is not null)
                        .Select(own => Procedures.Of(new() { Procedure = own.Id, Definition = own.Definition }))
                )
                .Concat(DefinitionTemplates.Ids.Select(id => DefinedProcedure.Template(id)!))
                .DistinctBy(procedure => procedure.Id),
        ]
    );

    private IEnumerable<string> Ids =>
        Procedures
            .All.Select(procedure => procedure.Id)
            .Union(ofLab.Select(own => own.Id))
            .Union(DefinitionTemplates.Ids);

    public static async Task<KnownProcedures> LoadAsync(Journal journal, string lab, DateOnly today) =>
        new(await journal.ProceduresAsync(lab, today, includeNotInForce: true));

    /// <summary>Null if there is none, or none of its revisions is in force.</summary>
    public ProcedureInfo? Find(string id) =>
        id.Length == 0 ? null : Procedures.Find(id) ?? readable.Value.Find(procedure => procedure.Id == id);

    /// <summary>The id of the one that a ledger writes so; null if there is none.</summary>
    public string? Named(string text) =>
        Ids.FirstOrDefault(id => id.LooksLike(text)) ?? Procedures.Named(text, readable.Value)?.Id;

    /// <summary>The id of the one that an instrument's name suggests; null if it suggests none.</summary>
    public string? SuggestedBy(string name) => Procedures.SuggestedBy(name, readable.Value)?.Id;

    /// <summary>The fault of an id that is given and unknown; none for any other.</summary>
    public IEnumerable<FieldError> Faults(string id, string field) =>
        id.Length == 0 || Ids.Contains(id)
            ? []
            : [new(field, Texts.Get("fault.no_such_procedure", string.Join(", ", Ids)))];
}
