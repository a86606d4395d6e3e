using Calibration.Records;
using Calibration.Records.Imports;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Registry.Imports;

/// <summary>A row is the customer with its code or, failing that, its name. Further rows of one customer add its other contacts.</summary>
internal static class CustomerImport
{
    private static readonly CustomerValidator Validator = new();

    public static CustomerRow RowOf(CustomerDetails details, Contact? contact) =>
        new(
            details.Name,
            details.Code,
            details.Address,
            contact?.Name ?? "",
            contact?.Phone ?? "",
            contact?.Email ?? "",
            details.Remarks
        );

    /// <param name="known">The customers that have any of the rows' names or codes.</param>
    public static void Plan(ImportPlan plan, ImportFile file, IReadOnlyList<CustomerState> known)
    {
        var byName = known.ToDictionary(customer => customer.NameKey);
        var byCode = known.Where(customer => customer.CodeKey.Length > 0).ToDictionary(customer => customer.CodeKey);
        var firstRows = new Dictionary<string, ImportRow>();
        foreach (var (row, value) in plan.Sound(file.Customers))
        {
            var named = byName.GetValueOrDefault(Register.Key(value.Name));
            var old = byCode.GetValueOrDefault(Register.Key(value.Code)) ?? named;
            if (named is not null && named.Id != old!.Id)
            {
                plan.Reject(row, Meaning.Code, Texts.Get("refusal.customer_exists", old.Details.Name));
                continue;
            }

            var remarks = new RowRemarks(row);
            var details = Merge(old?.Details, value, remarks);
            var changes = old is null ? [] : Changes(old.Details, details, value);
            if (
                old is not null
                && firstRows.TryGetValue(old.Id, out var first)
                && changes.Exists(change => change.OldValue.Length > 0)
            )
            {
                plan.Reject(row, changes[0].Meaning, RepeatedRows.Fault(first));
                continue;
            }

            if (plan.Rejects(row, Validator, details))
            {
                continue;
            }

            var planned = new PlannedEntry(
                old?.Id ?? plan.NewId("cus"),
                old is null,
                CustomerBook.Describe(old, details)
            );
            var customer = new CustomerState(planned.Id, 0, details);
            plan.Customers.Add(planned);
            plan.Accept(row, planned, old?.Details.Name ?? "", changes);
            plan.Report.Warnings.AddRange(remarks.Warnings);
            firstRows.TryAdd(customer.Id, row);
            byName[old?.NameKey ?? customer.NameKey] = byName[customer.NameKey] = customer;
            if (customer.CodeKey.Length > 0)
            {
                byCode[customer.CodeKey] = customer;
            }
        }
    }

    private static Contact? ContactIn(CustomerDetails details, CustomerRow row) =>
        details.Contacts.FirstOrDefault(known => known.Name == row.Contact)
        ?? details.Contacts.FirstOrDefault(known => known.Name.Length == 0 || row.Contact.Length == 0);

    private static List<ImportChange> Changes(CustomerDetails old, CustomerDetails details, CustomerRow row) =>
        [.. RegisterFiles.Differences(RowOf(old, ContactIn(old, row)), RowOf(details, ContactIn(details, row)))];

    private static CustomerDetails Merge(CustomerDetails? old, CustomerRow row, RowRemarks remarks)
    {
        var details = old?.Clone() ?? new();
        details.MergeFrom(
            new CustomerDetails
            {
                Name = row.Name,
                Code = row.Code,
                Address = row.Address,
                Remarks = remarks.Over(row.Remarks, details.Remarks),
            }
        );
        var contact = new Contact
        {
            Name = row.Contact,
            Phone = row.Phone,
            Email = row.Email,
        };
        if (ContactIn(details, row) is { } same)
        {
            same.MergeFrom(contact);
        }
        else if (contact.CalculateSize() > 0)
        {
            details.Contacts.Add(contact);
        }

        return details;
    }
}
