using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Customers;

internal sealed class CustomersApi(Journal journal) : CustomerService.CustomerServiceBase
{
    public override Task<Customer> RegisterCustomer(RegisterCustomerRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            await ClaimAsync(work, request.Details, "");
            return work.Save(work.NewCustomer(), request.Details);
        });

    public override Task<Customer> ReviseCustomer(ReviseCustomerRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var customer = await work.RequireAsync<CustomerState>(
                request.CustomerId,
                "customerId",
                request.HasExpectedVersion ? request.ExpectedVersion : null
            );
            await ClaimAsync(work, request.Details, customer.Id);
            return work.Save(customer, request.Details);
        });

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

    private static async Task ClaimAsync(UnitOfWork work, CustomerDetails details, string id)
    {
        await work.LockRegisterAsync();
        if ((await work.Session.CustomersLikeAsync(details)).FirstOrDefault(customer => customer.Id != id) is { } other)
        {
            throw Refuse.Exists(
                other.NameKey == Register.Key(details.Name) ? "details.name" : "details.code",
                "customer_exists",
                other.Details.Name
            );
        }
    }
}

internal sealed class CustomerValidator : AbstractValidator<CustomerDetails>
{
    public CustomerValidator()
    {
        RuleFor(customer => customer.Name).Required().AtMost(200);
        RuleFor(customer => customer.Code).AtMost(100);
        RuleForEach(customer => customer.Contacts)
            .ChildRules(contacts =>
                contacts
                    .RuleFor(contact => contact.Email)
                    .Must(email =>
                        email.Length == 0
                        || (System.Net.Mail.MailAddress.TryCreate(email, out var address) && address.Address == email)
                    )
                    .Because(Texts.Get("fault.contact_email"))
            );
    }
}

internal sealed class RegisterCustomerValidator : AbstractValidator<RegisterCustomerRequest>
{
    public RegisterCustomerValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new CustomerValidator());
}

internal sealed class ReviseCustomerValidator : AbstractValidator<ReviseCustomerRequest>
{
    public ReviseCustomerValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new CustomerValidator());
}
