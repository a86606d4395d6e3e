using Calibration.Records;
using Calibration.Records.Imports;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Registry.Imports;

/// <summary>Plans a ledger of instruments. A row's owner is added by name if it is new, and its last certificate becomes a paper result.</summary>
/// <param name="customers">Those that own any of the known instruments, or that a row names.</param>
internal sealed partial class InstrumentImport(
    ImportPlan plan,
    IReadOnlyList<CustomerState> customers,
    KnownProcedures procedures
)
{
    private readonly Dictionary<string, string> ownerIds = customers.ToDictionary(
        customer => customer.NameKey,
        customer => customer.Id
    );
    private readonly Dictionary<string, string> ownerNames = customers.ToDictionary(
        customer => customer.Id,
        customer => customer.Details.Name
    );
    private readonly Dictionary<string, string?> named = [];
    private readonly Dictionary<string, string?> suggested = [];

    /// <param name="known">The instruments that have any of the rows' serials or asset numbers.</param>
    public void Plan(ImportLedgerRequest request, ImportFile file, IEnumerable<InstrumentState> known)
    {
        var sound = plan.Sound(file.Devices)
            .ConvertAll(entry =>
                (entry.Row, Value: entry.Value with { Customer = entry.Value.Customer.Or(request.Customer.Trim()) })
            );
        var marks = sound.ConvertAll(entry =>
            InstrumentMarks.Of(entry.Value.Device, entry.Value.AssetNumber, entry.Value.Customer)
        );
        var left = RepeatedRows.Screen(plan, sound, KeyOf, (one, other) => marks[one].IsAnother(marks[other]));
        var matcher = new InstrumentMatches(
            [.. known.Select(state => new KnownInstrument(state, OwnerOf(state)))],
            request.Moved
        );
        var matches = matcher.Match(left.ConvertAll(index => (sound[index].Value, marks[index])));
        foreach (var (index, found) in left.Zip(matches))
        {
            var (row, value) = sound[index];
            if (found.Count > 1)
            {
                plan.Reject(row, Meaning.Serial, Texts.Get("import.ambiguous", found.Count));
            }
            else if (
                PlanRow(row, value, found.FirstOrDefault()?.State)
                && found.Count == 0
                && matcher.Namesake(value) is { } namesake
            )
            {
                NoteNamesake(row, value, namesake);
            }
        }
    }

    private static string KeyOf(DeviceRow row) =>
        row.Device.Serial.Length > 0 ? Register.Key(row.Device.Serial) : "\n" + Register.Key(row.AssetNumber);

    private string OwnerOf(InstrumentState instrument) => ownerNames.GetValueOrDefault(instrument.CustomerId, "");

    private bool PlanRow(ImportRow row, DeviceRow value, InstrumentState? old)
    {
        var remarks = new RowRemarks(row);
        if (old is null && value.NameAbove.Length > 0)
        {
            value = value with { Device = new(value.Device) { Name = value.NameAbove } };
            remarks.Warnings.Add(row.Note(Meaning.Name, Texts.Get("import.name_above", value.NameAbove)));
        }

        if (old is null && value.Device.Name.Length == 0)
        {
            plan.Reject(row, Meaning.Name, Texts.Get("import.needs_name"));
            return false;
        }

        var details = Merge(old?.Details, value);
        if (plan.Rejects(row, InstrumentValidator.Instance, details))
        {
            return false;
        }

        ChooseProcedure(row, value, details, remarks, isNew: old is null);
        var procedure = procedures.Find(details.Procedure);
        var (twin, result) = ResultOf(old, value, procedure, remarks);
        details.Remarks = remarks.Over(value.Remarks, details.Remarks);
        details.CustomerId = value.Customer.Length > 0 ? OwnerId(value.Customer) : details.CustomerId;
        List<object> events = [.. InstrumentBook.Describe(old, details, ImportPlan.Reason)];
        if (value.Status is { } status && status != (old?.Status ?? Instrument.Types.Status.InService))
        {
            events.Add(new InstrumentStatusSet(status, ImportPlan.Reason));
        }

        if (result is not null)
        {
            events.AddRange(twin is null ? [] : [new ResultWithdrawn(twin.Id, ImportPlan.Reason)]);
            events.Add(InstrumentBook.FromPaper(result, plan.NewId("res")));
        }

        var planned = new PlannedEntry(old?.Id ?? plan.NewId("ins"), old is null, events);
        var entry = old is null
            ? ""
            : $"{old.Details.Device.Name} {old.Details.Device.Serial.Or(old.Details.AssetNumber)}";
        plan.Instruments.Add(planned);
        plan.Accept(row, planned, entry, old is null || events.Count == 0 ? [] : Changes(old, events, twin));
        plan.Report.Warnings.AddRange(remarks.Warnings);
        return true;
    }

    // A name suggests a procedure only for a new instrument whose row names none. The report says so once for each name.
    private void ChooseProcedure(
        ImportRow row,
        DeviceRow value,
        InstrumentDetails details,
        RowRemarks remarks,
        bool isNew
    )
    {
        var (before, name) = (procedures.Find(details.Procedure), details.Device.Name);
        if (value.Procedure.Length > 0)
        {
            if (!named.TryGetValue(value.Procedure, out var id))
            {
                named[value.Procedure] = id = procedures.Named(value.Procedure);
            }

            details.Procedure = id ?? details.Procedure;
            remarks.Keep("import.procedure_unknown", id is null ? [Meaning.Procedure] : []);
        }
        else if (isNew)
        {
            if (!suggested.TryGetValue(name, out var id))
            {
                suggested[name] = id = procedures.SuggestedBy(name);
                remarks.Warnings.AddRange(
                    id is null ? [] : [row.Note(Meaning.Name, Texts.Get("import.procedure_suggested", name, id))]
                );
            }

            details.Procedure = id ?? "";
        }

        var procedure = procedures.Find(details.Procedure);
        if (details.Settings is not null && before?.Body != procedure?.Body)
        {
            details.Settings = null;
            remarks.Warnings.Add(row.Note(Meaning.Procedure, Texts.Get("import.settings_cleared")));
        }

        if (value.Output is { } output)
        {
            details.Settings = procedure?.WithOutput(details.Settings, output) ?? details.Settings;
            remarks.Keep(
                "import.output_kept",
                procedure?.OutputField is null
                    ? [row.HeadingOf(Meaning.Output).Length > 0 ? Meaning.Output : Meaning.Range]
                    : []
            );
        }
    }

    private string OwnerId(string name)
    {
        if (!ownerIds.TryGetValue(Register.Key(name), out var id))
        {
            ownerIds[Register.Key(name)] = id = plan.NewId("cus");
            ownerNames[id] = name;
            plan.Customers.Add(new(id, IsNew: true, CustomerBook.Describe(null, new() { Name = name })));
            plan.Report.NewCustomers.Add(name);
        }

        return id;
    }

    // A new result is shown against the one that it corrects or follows.
    private IEnumerable<ImportChange> Changes(InstrumentState old, List<object> events, InstrumentResult? twin)
    {
        var changed = ImportPlan.Preview(old, old.Id, events);
        var result = events.OfType<ResultRecorded>().FirstOrDefault()?.Result;
        var follows = result is not null && changed.Standing.LastOrDefault()?.Id == result.Id;
        return RegisterFiles.Differences(
            RowOf(
                old,
                twin ?? (follows ? old.Standing.LastOrDefault() : null),
                OwnerOf(old),
                procedures.Find(old.Procedure)
            ),
            RowOf(changed, result, OwnerOf(changed), procedures.Find(changed.Procedure))
        );
    }

    private void NoteNamesake(ImportRow row, DeviceRow value, KnownInstrument namesake)
    {
        var owner = namesake.Owner.Length > 0 ? new(namesake.Owner, namesake.Owner) : Texts.Get("import.own");
        plan.Report.Warnings.Add(
            row.Note(
                Meaning.Serial,
                Texts.Get("import.second_instrument", value.Device.Serial, namesake.State.Details.Device.Name, owner)
            )
        );
        if (Register.Key(value.Customer) != namesake.Marks.Owner)
        {
            plan.Report.SharedSerials.Add(
                new SharedSerial
                {
                    Serial = value.Device.Serial,
                    Customer = value.Customer,
                    OtherId = namesake.State.Id,
                    OtherCustomer = namesake.Owner,
                }
            );
        }
    }
}
