using Calibration.Records;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Marten;

namespace Calibration.Registry.Ledgers;

/// <summary>A row is the customer with its code or, failing that, its name.</summary>
internal sealed class CustomerLedger(DateOnly today) : Importer<CustomerRow>(today)
{
    private static readonly CustomerValidator Validator = new();

    public static CustomerRow RowOf(CustomerState customer) =>
        (customer.Details, customer.Details.Contacts.FirstOrDefault() ?? new()) switch
        {
            var (details, contact) => new(
                details.Name,
                details.Code,
                details.Address,
                contact.Name,
                contact.Phone,
                contact.Email,
                details.Remarks
            ),
        };

    protected override IEnumerable<string> KeysOf(CustomerRow row) =>
        row.Code.Length == 0 ? [Register.Key(row.Name)] : [Register.Key(row.Name), "\n" + Register.Key(row.Code)];

    protected override async Task<Func<CustomerRow, RowPlan>> PlannerAsync(
        IQuerySession session,
        IReadOnlyList<CustomerRow> rows
    )
    {
        var known = await session.CustomersLikeAsync([
            .. rows.Select(row => new CustomerDetails { Name = row.Name, Code = row.Code }),
        ]);
        var (byName, byCode) = (
            known.ToDictionary(customer => customer.NameKey),
            known.Where(customer => customer.CodeKey.Length > 0).ToDictionary(customer => customer.CodeKey)
        );
        var taken = new HashSet<string>();
        return row =>
        {
            var named = byName.GetValueOrDefault(Register.Key(row.Name));
            var old = byCode.GetValueOrDefault(Register.Key(row.Code)) ?? named;
            if (old is not null && ((named ?? old).Id != old.Id || !taken.Add(old.Id)))
            {
                throw Refuse.Exists("code", "customer_exists", old.Details.Name);
            }

            var details = Merge(old?.Details.Clone() ?? new(), row);
            RequestChecks.CheckValues(details);
            Validate(Validator, details);
            return new(
                old is null,
                details.Says(old?.Details)
                    ? null
                    : async work =>
                        work.Save(
                            old is null ? work.NewCustomer() : await work.LoadAsync<CustomerState>(old.Id),
                            details
                        )
            );
        };
    }

    private static CustomerDetails Merge(CustomerDetails details, CustomerRow row)
    {
        details.MergeFrom(
            new CustomerDetails
            {
                Name = row.Name,
                Code = row.Code,
                Address = row.Address,
                Remarks = row.Remarks,
            }
        );
        var contact = new Contact
        {
            Name = row.Contact,
            Phone = row.Phone,
            Email = row.Email,
        };
        if (details.Contacts.FirstOrDefault(known => known.Name == row.Contact.Or(known.Name)) is { } same)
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
