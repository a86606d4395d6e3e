using Calibration.Registry.Entries;
using Grpc.Core;

namespace Calibration.Registry.Customers;

internal sealed partial class CustomersApi(Journal journal) : CustomerService.CustomerServiceBase
{
    public override async Task<Customer> GetCustomer(GetCustomerRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        return (await session.RequireAsync<CustomerState>(request.CustomerId, "customerId")).ToMessage();
    }

    public override async Task<ListCustomersResponse> ListCustomers(
        ListCustomersRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var (page, next) = await session
            .Query<CustomerState>()
            .Holding(request.Query)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        return new() { Customers = { page.Select(customer => customer.ToMessage()) }, NextPageToken = next };
    }
}
