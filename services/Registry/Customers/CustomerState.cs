using System.Text.Json.Serialization;
using Calibration.Registry.Entries;
using Marten;

namespace Calibration.Registry.Customers;

[Event("customer_registered")]
public sealed record CustomerRegistered(CustomerDetails Details);

[Event("customer_revised")]
public sealed record CustomerRevised(CustomerDetails Details);

/// <param name="Details">What the customer had before the import; null if the import added it, and it is now gone.</param>
[Event("customer_import_undone")]
public sealed record CustomerImportUndone(string ImportId, CustomerDetails? Details);

public sealed record CustomerState(string Id, long Revision, CustomerDetails Details)
    : IState<CustomerState>,
        ISearchable
{
    public string NameKey => Register.Key(Details.Name);

    public string CodeKey => Register.Key(Details.Code);

    public string SearchText =>
        Search.Text([Details.Name, Details.Code, .. Details.Contacts.Select(contact => contact.Name)]);

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    public static CustomerState? After(CustomerState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            CustomerRegistered registered => new(envelope.StreamId, envelope.Version, registered.Details),
            CustomerRevised revised => new(envelope.StreamId, envelope.Version, revised.Details),
            CustomerImportUndone { Details: { } details } => new(envelope.StreamId, envelope.Version, details),
            CustomerImportUndone => null,
            _ => state,
        };

    public Customer ToMessage() =>
        new()
        {
            Id = Id,
            Version = Revision,
            Details = Details,
        };
}

internal sealed class CustomersModule : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store
            .Snapshot<CustomerState>(
                "customers",
                typeof(CustomerRegistered),
                typeof(CustomerRevised),
                typeof(CustomerImportUndone)
            )
            .Duplicate(customer => customer.Grams, "text[]", configure: Search.Index);
        store.Indexes<CustomerState>("Lab NameKey", "Lab CodeKey");
    }
}
