using Calibration.Registry.Entries;
using Marten;

namespace Calibration.Registry.Customers;

/// <summary>Finds and writes customers. Writers hold the register's lock.</summary>
internal static class CustomerBook
{
    /// <summary>Those that have any of these customers' names or codes.</summary>
    public static Task<IReadOnlyList<CustomerState>> CustomersLikeAsync(
        this IQuerySession session,
        params IReadOnlyList<CustomerDetails> details
    )
    {
        string[] names = [.. details.Select(one => Register.Key(one.Name)).Distinct()];
        string[] codes = [.. details.Select(one => Register.Key(one.Code)).Where(code => code.Length > 0)];
        return session
            .Query<CustomerState>()
            .Where(customer => customer.NameKey.IsOneOf(names) || customer.CodeKey.IsOneOf(codes))
            .ToListAsync();
    }

    public static async Task<Dictionary<string, string>> CustomerNamesAsync(
        this IQuerySession session,
        IEnumerable<string> ids
    ) =>
        (await session.LoadManyAsync<CustomerState>(ids.Where(id => id.Length > 0).Distinct())).ToDictionary(
            customer => customer.Id,
            customer => customer.Details.Name
        );

    /// <summary>Refuses a name or code that another customer has.</summary>
    public static void RefuseDuplicate(CustomerDetails details, IEnumerable<CustomerState> alike)
    {
        if (alike.FirstOrDefault() is { } other)
        {
            var field = other.NameKey == Register.Key(details.Name) ? "details.name" : "details.code";
            throw Refuse.Exists(field, "customer_exists", other.Details.Name);
        }
    }

    /// <summary>The event that gives a customer these details, if it does not have them.</summary>
    public static IReadOnlyList<object> Describe(CustomerState? customer, CustomerDetails details)
    {
        var trimmed = new CustomerDetails(details) { Name = details.Name.Trim() };
        if (customer is null)
        {
            return [new CustomerRegistered(trimmed)];
        }

        return trimmed.Says(customer.Details) ? [] : [new CustomerRevised(trimmed)];
    }

    /// <summary>Registers or revises a customer, unless nothing changes.</summary>
    public static Customer Save(this UnitOfWork work, Loaded<CustomerState> customer, CustomerDetails details) =>
        work.Write(customer, Describe(customer.State, details));

    /// <summary>Appends the events, and tells Scheduling if there are any.</summary>
    public static Customer Write(this UnitOfWork work, Loaded<CustomerState> customer, IReadOnlyList<object> events)
    {
        customer.Append(events);
        if (events.Count > 0)
        {
            work.Publish(new CustomerChanged { Origin = customer.Origin(), Customer = customer.State!.ToMessage() });
        }

        return customer.State!.ToMessage();
    }

    public static Loaded<CustomerState> NewCustomer(this UnitOfWork work) =>
        work.Start<CustomerState>(UnitOfWork.NewId("cus"));
}
