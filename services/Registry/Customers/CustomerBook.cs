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

    /// <summary>Registers or revises a customer, unless nothing changes.</summary>
    public static Customer Save(this UnitOfWork work, Loaded<CustomerState> customer, CustomerDetails details)
    {
        details = new(details) { Name = details.Name.Trim() };
        if (!details.Says(customer.State?.Details))
        {
            customer.Append(customer.State is null ? new CustomerRegistered(details) : new CustomerRevised(details));
            work.Publish(new CustomerChanged { Origin = customer.Origin(), Customer = customer.State!.ToMessage() });
        }

        return customer.State!.ToMessage();
    }

    public static Loaded<CustomerState> NewCustomer(this UnitOfWork work) =>
        work.Start<CustomerState>(UnitOfWork.NewId("cus"));
}
