using Google.Protobuf.WellKnownTypes;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Imports;

/// <param name="Mappings">What the registrar decided about the file's tables, as it applies to later files.</param>
[Event("import_made")]
public sealed record ImportMade(
    LedgerKind Kind,
    string FileName,
    int Added,
    int Updated,
    IReadOnlyList<TableMapping> Mappings
);

/// <summary>Up to a thousand of the entries that an import wrote.</summary>
[Event("import_entries_listed")]
public sealed record ImportEntriesListed(IReadOnlyList<ImportedEntry> Entries);

/// <param name="Before">The version of its stream before the import; 0 if the import added it.</param>
/// <param name="After">Its version after.</param>
public sealed record ImportedEntry(string Id, long Before, long After);

[Event("import_undone")]
public sealed record ImportUndone(string Reason);

/// <summary>An import, without the list of its entries, which only its undoing reads.</summary>
public sealed record ImportState(string Id, ImportSummary Summary, IReadOnlyList<TableMapping> Mappings)
    : IState<ImportState>
{
    public LedgerKind Kind => Summary.Kind;

    public static ImportState? After(ImportState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            ImportMade made => new(envelope.StreamId, SummaryOf(made, envelope), made.Mappings),

            // A wrong mapping is the likeliest reason to undo an import, so its mapping is forgotten.
            ImportUndone => state! with
            {
                Summary = new(state.Summary) { Undone = true },
                Mappings = [],
            },
            _ => state,
        };

    /// <summary>The lab's latest decision about each shape of table.</summary>
    public static async Task<List<TableMapping>> RememberedAsync(IQuerySession session, LedgerKind kind)
    {
        var imports = await session
            .Query<ImportState>()
            .Where(import => import.Kind == kind && import.MatchesSql("jsonb_array_length(d.data -> 'mappings') > 0"))
            .OrderBySql("d.id desc")
            .ToListAsync();
        return
        [
            .. imports
                .SelectMany(import => import.Mappings)
                .DistinctBy(mapping => (mapping.Shape, mapping.Sheet, mapping.Cell)),
        ];
    }

    private static ImportSummary SummaryOf(ImportMade made, EventEnvelope envelope) =>
        new()
        {
            Id = envelope.StreamId,
            Kind = made.Kind,
            FileName = made.FileName,
            Actor = envelope.Actor,
            Time = Timestamp.FromDateTimeOffset(envelope.Time),
            Added = made.Added,
            Updated = made.Updated,
        };
}

internal sealed class ImportsModule : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store.Snapshot<ImportState>("imports", typeof(ImportMade), typeof(ImportUndone));
        store.Indexes<ImportState>("Lab Kind Id");
    }
}
