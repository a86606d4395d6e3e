using System.Text;
using Calibration.Contracts.Evaluating;
using Marten;
using Marten.Linq.MatchesSql;
using Status = Calibration.Contracts.V1.LabProcedure.Types.Status;

namespace Calibration.Registry.LabProcedures;

/// <summary>Finds a lab's procedures, and the definition under which a day's work falls.</summary>
internal static class ProcedureQueries
{
    /// <summary>What a record of this procedure and day is pinned to. Null for a built-in procedure, which has no text.</summary>
    /// <exception cref="RefusalException">The lab has no such procedure, or no revision of it is in force on the day.</exception>
    public static async Task<PinnedDefinition?> DefinitionInForceAsync(
        this Journal journal,
        string lab,
        string procedure,
        DateOnly day
    )
    {
        if (Procedures.Find(procedure) is not null)
        {
            return null;
        }

        var known = await journal.DefinedProceduresAsync(lab);
        var named = known.Where(state => state.Procedure == procedure).ToList();
        if (named.Find(state => state.InForceOn(day) is not null) is { } inForce)
        {
            return await journal.PinAsync(inForce, inForce.InForceOn(day)!);
        }

        throw named.Count == 0 ? Unknown(procedure, known) : NotInForce(named[0], day);
    }

    /// <summary>The built-in procedures, then the lab's defined ones, each with its definition if one is in force on the day.</summary>
    public static async Task<List<LabProcedure>> ProceduresAsync(
        this Journal journal,
        string lab,
        DateOnly day,
        bool includeNotInForce = false
    )
    {
        List<LabProcedure> procedures = [.. Procedures.All.Select(BuiltIn)];
        var defined = await journal.DefinedProceduresAsync(lab);
        var wanted = includeNotInForce
            ? defined
            : defined.Where(state => state.InForceOn(day) is not null).DistinctBy(state => state.Procedure);
        foreach (var state in wanted)
        {
            procedures.Add(await journal.DescribeAsync(state, lab, day));
        }

        return procedures;
    }

    /// <summary>The lab's own procedures and those shared with it, by id. Of two with one id, the shared one is first.</summary>
    public static async Task<IReadOnlyList<ProcedureState>> DefinedProceduresAsync(
        this IQuerySession session,
        string lab
    )
    {
        var states = await session
            .Query<ProcedureState>()
            .Where(state => state.AnyTenant())
            .Where(state => state.MatchesSql("d.labs @> array[?::text]", lab))
            .ToListAsync();
        return
        [
            .. states.OrderBy(state => state.Procedure, StringComparer.Ordinal).ThenBy(state => state.LabId == lab),
        ];
    }

    public static async Task<IReadOnlyList<ProcedureState>> DefinedProceduresAsync(this Journal journal, string lab)
    {
        await using var session = journal.Query(lab);
        return await session.DefinedProceduresAsync(lab);
    }

    /// <summary>The ids for which a lab's people can be authorised: the built-in ones, and those with an approved revision.</summary>
    public static List<string> ApprovedIds(this IEnumerable<ProcedureState> known) =>
        [
            .. Procedures.All.Select(procedure => procedure.Id),
            .. known.Where(state => state.Revisions.Count > 0).Select(state => state.Procedure).Distinct(),
        ];

    /// <exception cref="RefusalException">NOT_FOUND.</exception>
    public static ProcedureState Named(this IReadOnlyList<ProcedureState> known, string procedure, string owner = "")
    {
        var named = known.Where(state => state.Procedure == procedure);
        if (named.FirstOrDefault(state => owner.Length == 0 || state.LabId == owner) is not { } found)
        {
            throw Unknown(procedure, known);
        }

        return found;
    }

    public static async Task<LabProcedure> DescribeAsync(
        this Journal journal,
        ProcedureState state,
        string lab,
        DateOnly day
    )
    {
        var message = state.ToMessage(lab, day);
        if (state.InForceOn(day) is { } revision)
        {
            message.Definition = await journal.PinAsync(state, revision);
        }

        return message;
    }

    public static async Task<PinnedDefinition> PinAsync(
        this Journal journal,
        ProcedureState state,
        ApprovedRevision revision
    ) => new(await journal.PinAsync(state, revision.Draft)) { Revision = revision.Number };

    public static async Task<PinnedDefinition> PinAsync(
        this Journal journal,
        ProcedureState state,
        ProcedureDraft draft
    )
    {
        var content = await journal.FileAsync(state.LabId, draft.Saved.Sha256);
        return new() { Text = Encoding.UTF8.GetString(content), Sha256 = draft.Saved.Sha256 };
    }

    public static LabProcedure BuiltIn(ProcedureInfo procedure) =>
        new()
        {
            Id = procedure.Id,
            Name = procedure.Name.English,
            NameZh = procedure.Name.Chinese,
            Calibration = procedure.IsCalibration,
            BuiltIn = true,
            Status = Status.InForce,
        };

    private static RefusalException Unknown(string procedure, IEnumerable<ProcedureState> known) =>
        Refuse.NotFound("procedure", "procedure_not_adopted", procedure, string.Join(", ", known.ApprovedIds()));

    private static RefusalException NotInForce(ProcedureState state, DateOnly day) =>
        state.StatusOn(day) switch
        {
            Status.Unapproved => Refuse.Precondition("procedure", "procedure_unapproved", state.Procedure),
            Status.Retired => Refuse.Precondition("procedure", "procedure_retired", state.Procedure, day),
            _ => Refuse.Precondition("date", "procedure_not_yet", state.Procedure, day, state.NextEffectiveDay(day)),
        };
}
