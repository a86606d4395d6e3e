using Calibration.Metrology.Texts;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.MeasurementStandards;
using Calibration.Registry.Orders;
using Calibration.Registry.Standards;
using Calibration.Registry.WeightSets;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Imports;

internal sealed class UndoImportValidator : AbstractValidator<UndoImportRequest>
{
    public UndoImportValidator() => RuleFor(request => request.Reason).AtMost(RequestLimits.ReasonLength);
}

/// <summary>An entry before an import, just after it, and now. Each is null where the entry is not there.</summary>
internal sealed record EntryStates<TState>(string Id, TState? Before, TState? After, TState? Now)
    where TState : class, IState<TState>;

internal static class UndoImportDecision
{
    /// <summary>The events that give each entry back what it had.</summary>
    /// <param name="dependents">For each entry on which something else now rests, what that is.</param>
    public static List<PlannedEntry> Decide(
        string importId,
        IEnumerable<EntryStates<CustomerState>> entries,
        IReadOnlyDictionary<string, Text> dependents
    ) =>
        Restore(
            entries,
            dependents,
            state => (state.Details.Name, state with { Revision = 0 }),
            entry => new CustomerImportUndone(importId, entry.Before?.Details)
        );

    /// <inheritdoc cref="Decide(string, IEnumerable{EntryStates{CustomerState}}, IReadOnlyDictionary{string, Text})"/>
    public static List<PlannedEntry> Decide(
        string importId,
        IEnumerable<EntryStates<InstrumentState>> entries,
        IReadOnlyDictionary<string, Text> dependents
    ) =>
        Restore(
            entries,
            dependents,
            state => (NameOf(state.Details.Device), state with { Revision = 0 }),
            entry => new InstrumentImportUndone(
                importId,
                entry.Before?.Details,
                entry.Before?.Status ?? default,
                entry.Before?.Results ?? []
            )
        );

    /// <inheritdoc cref="Decide(string, IEnumerable{EntryStates{CustomerState}}, IReadOnlyDictionary{string, Text})"/>
    public static List<PlannedEntry> Decide(
        string importId,
        IReadOnlyList<EntryStates<StandardState>> entries,
        IReadOnlyDictionary<string, Text> dependents
    )
    {
        if (
            entries.FirstOrDefault(entry => entry.After!.Doubts.Count > (entry.Before?.Doubts.Count ?? 0))?.After is
            { } suspended
        )
        {
            throw InUse(NameOf(suspended.Details.Device), Texts.Get("import.rests.recall"));
        }

        return Restore(
            entries,
            dependents,
            state => (NameOf(state.Details.Device), state with { Revision = 0 }),
            entry => new StandardImportUndone(
                importId,
                entry.Before?.Details,
                entry.Before?.Status ?? default,
                entry.Before?.Certificates ?? []
            )
        );
    }

    private static string NameOf(Device device) => $"{device.Name} {device.Serial}".Trim();

    private static RefusalException InUse(string entry, Text cause) =>
        Refuse.Precondition("importId", "import_in_use", entry, cause);

    // Contents are compared, not versions, so that an import can be undone once a later one has been.
    private static List<PlannedEntry> Restore<TState>(
        IEnumerable<EntryStates<TState>> entries,
        IReadOnlyDictionary<string, Text> dependents,
        Func<TState, (string Name, TState Content)> describe,
        Func<EntryStates<TState>, object> undone
    )
        where TState : class, IState<TState>
    {
        foreach (var entry in entries)
        {
            var (name, content) = describe(entry.After!);
            var isUntouched =
                ReferenceEquals(entry.Now, entry.After)
                || entry.Now is not null
                    && EventJson.Write(content).AsSpan().SequenceEqual(EventJson.Write(describe(entry.Now).Content));
            if (!isUntouched || dependents.ContainsKey(entry.Id))
            {
                throw InUse(name, dependents.GetValueOrDefault(entry.Id) ?? Texts.Get("import.rests.changed"));
            }
        }

        return [.. entries.Select(entry => new PlannedEntry(entry.Id, IsNew: false, [undone(entry)]))];
    }
}

internal sealed partial class RegisterApi
{
    public override Task<ImportSummary> UndoImport(UndoImportRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            () => VerifiedSinceAsync(request.ImportId, context),
            async (work, verified) =>
            {
                await LockAsync(work, LedgerKind.Standards);
                var import = await work.RequireAsync<ImportState>(request.ImportId, "importId");
                if (import.State!.Summary.Undone)
                {
                    return import.State.Summary;
                }

                var listed = (await work.Session.Events.FetchStreamAsync(import.Id))
                    .Select(stored => stored.Data)
                    .OfType<ImportEntriesListed>();
                var entries = listed.SelectMany(part => part.Entries).ToLookup(entry => entry.Id[..3]);
                var customers = await StatesAsync<CustomerState>(work, entries["cus"]);
                var instruments = await StatesAsync<InstrumentState>(work, entries["ins"]);
                var standards = await StatesAsync<StandardState>(work, entries["std"]);
                var dependents = await DependentsAsync(work.Session, customers, instruments, standards, verified);
                import.Append(new ImportUndone(request.Reason));
                await new ImportWriter(work, import).WriteAsync(
                    UndoImportDecision.Decide(import.Id, customers, dependents),
                    UndoImportDecision.Decide(import.Id, instruments, dependents),
                    UndoImportDecision.Decide(import.Id, standards, dependents)
                );
                return import.State.Summary;
            }
        );

    // Most entries were added by the import and not touched since. Only the others' histories are read.
    private static async Task<List<EntryStates<TState>>> StatesAsync<TState>(
        UnitOfWork work,
        IEnumerable<ImportedEntry> entries
    )
        where TState : class, IState<TState>
    {
        await work.LoadManyAsync<TState>(entries.Select(entry => entry.Id));
        var states = new List<EntryStates<TState>>();
        foreach (var entry in entries)
        {
            var now = await work.LoadAsync<TState>(entry.Id);
            if (entry.Before == 0 && now.Version == entry.After)
            {
                states.Add(new(entry.Id, null, now.State, now.State));
                continue;
            }

            var history = (await work.Session.Events.FetchStreamAsync(entry.Id, entry.After))
                .Select(EventEnvelope.From)
                .ToList();
            states.Add(
                new(
                    entry.Id,
                    Journal.Fold<TState>(history.Take((int)entry.Before)).State,
                    Journal.Fold<TState>(history).State,
                    now.State
                )
            );
        }

        return states;
    }

    private static async Task<Dictionary<string, Text>> DependentsAsync(
        IQuerySession session,
        List<EntryStates<CustomerState>> customers,
        List<EntryStates<InstrumentState>> instruments,
        List<EntryStates<StandardState>> standards,
        IEnumerable<string> verified
    )
    {
        var (newCustomers, newInstruments, newStandards) = (Added(customers), Added(instruments), Added(standards));
        var restored = instruments.Select(entry => entry.Id).ToHashSet();
        var owned = await session
            .Query<InstrumentState>()
            .Where(instrument => instrument.CustomerId.IsOneOf(newCustomers))
            .Select(instrument => new { instrument.Id, instrument.CustomerId })
            .ToListAsync();
        var serving = await session
            .Query<StandardState>()
            .Where(standard => standard.InstrumentId.IsOneOf(newInstruments))
            .ToListAsync();
        var weightSets = await session
            .Query<WeightSetState>()
            .Where(set => set.StandardId.IsOneOf(newStandards))
            .ToListAsync();
        var received = await session.OrdersWithAsync(newInstruments);
        var ordering = await session
            .Query<OrderState>()
            .Where(order => order.CustomerId.IsOneOf(newCustomers))
            .Select(order => order.CustomerId)
            .ToListAsync();
        var setUps = await session.Query<MeasurementStandardState>().ToListAsync();
        var oldOwners = await session.CustomerNamesAsync(instruments.Select(entry => entry.Before?.CustomerId ?? ""));
        var namesakes = await session.CustomersLikeAsync([
            .. customers.Select(entry => entry.Before?.Details).OfType<CustomerDetails>(),
        ]);
        var changed = customers.Select(entry => entry.Id).ToHashSet();
        var takenKeys = namesakes
            .Where(other => !changed.Contains(other.Id))
            .SelectMany(other => new[] { other.NameKey, "\n" + other.CodeKey })
            .Except(["\n"])
            .ToHashSet();
        (string Key, IEnumerable<string> Ids)[] found =
        [
            ("verification", verified),
            ("order", received.SelectMany(order => order.InstrumentIds).Intersect(newInstruments).Concat(ordering)),
            (
                "instrument",
                owned.Where(instrument => !restored.Contains(instrument.Id)).Select(instrument => instrument.CustomerId)
            ),
            ("standard", serving.Select(standard => standard.InstrumentId)),
            ("weights", weightSets.Select(set => set.StandardId)),
            (
                "set_up",
                setUps
                    .SelectMany(setUp => setUp.Details.StandardIds.Concat(setUp.Details.AuxiliaryIds))
                    .Intersect(newStandards)
            ),
            (
                "owner_gone",
                instruments
                    .Where(entry => entry.Before is { CustomerId: [_, ..] owner } && !oldOwners.ContainsKey(owner))
                    .Select(entry => entry.Id)
            ),
            (
                "name_taken",
                customers
                    .Where(entry => entry.Before is { } old && takenKeys.Overlaps([old.NameKey, "\n" + old.CodeKey]))
                    .Select(entry => entry.Id)
            ),
        ];
        return found
            .SelectMany(kind => kind.Ids.Select(id => (Id: id, kind.Key)))
            .DistinctBy(entry => entry.Id)
            .ToDictionary(entry => entry.Id, entry => Texts.Get("import.rests." + entry.Key));

        static string[] Added<TState>(List<EntryStates<TState>> entries)
            where TState : class, IState<TState> =>
            [.. entries.Where(entry => entry.Before is null).Select(entry => entry.Id)];
    }

    // The instruments and standards of the verifications that were opened after an import, and not abandoned. Ids sort by time.
    private async Task<List<string>> VerifiedSinceAsync(string importId, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var import = await session.RequireAsync<ImportState>(importId, "importId");
        var (ids, page) = (new List<string>(), new ListVerificationsResponse());
        do
        {
            var asked = new ListVerificationsRequest
            {
                PageSize = RequestLimits.PageSize,
                PageToken = page.NextPageToken,
            };
            page = await peers.ForwardAsync(ServiceNames.Acquisition, context, invoker =>
                new VerificationService.VerificationServiceClient(invoker).ListVerificationsAsync(asked)
            );
            foreach (
                var summary in page.Verifications.Where(summary =>
                    IsLater(summary) && summary.State != Verification.Types.State.Abandoned
                )
            )
            {
                ids.AddRange(
                    import.Kind == LedgerKind.Standards ? await StandardsOfAsync(summary.Id) : [summary.InstrumentId]
                );
            }
        } while (page.NextPageToken.Length > 0 && IsLater(page.Verifications[^1]));

        return ids;

        bool IsLater(VerificationSummary summary) => string.CompareOrdinal(summary.Id[^32..], importId[^32..]) > 0;

        async Task<IEnumerable<string>> StandardsOfAsync(string id)
        {
            var verification = await peers.ForwardAsync(ServiceNames.Acquisition, context, invoker =>
                new VerificationService.VerificationServiceClient(invoker).GetVerificationAsync(
                    new() { VerificationId = id }
                )
            );
            return verification.Standards.Select(use => use.StandardId);
        }
    }
}
