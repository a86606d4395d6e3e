using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Customers;

internal sealed class ReviseCustomerValidator : AbstractValidator<ReviseCustomerRequest>
{
    public ReviseCustomerValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new CustomerValidator());
}

internal static class ReviseCustomerDecision
{
    /// <param name="alike">The customers that have its new name or code.</param>
    public static IReadOnlyList<object> Decide(
        ReviseCustomerRequest request,
        CustomerState customer,
        IEnumerable<CustomerState> alike
    )
    {
        Register.RequireVersion(customer.Revision, request.HasExpectedVersion ? request.ExpectedVersion : null);
        CustomerBook.RefuseDuplicate(request.Details, alike.Where(other => other.Id != customer.Id));
        return CustomerBook.Describe(customer, request.Details);
    }
}

internal sealed partial class CustomersApi
{
    public override Task<Customer> ReviseCustomer(ReviseCustomerRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            await work.LockRegisterAsync();
            var customer = await work.RequireAsync<CustomerState>(request.CustomerId, "customerId");
            var alike = await work.Session.CustomersLikeAsync(request.Details);
            return work.Write(customer, ReviseCustomerDecision.Decide(request, customer.State!, alike));
        });
}
