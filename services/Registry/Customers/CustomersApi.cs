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
        var (page, next) = await new CustomerList().PageAsync(
            session.Query<CustomerState>().Holding(request.Query),
            request.OrderBy,
            request.PageSize,
            request.PageToken,
            customer => customer.ToMessage()
        );
        return new() { Customers = { page }, NextPageToken = next };
    }
}
