using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Customers;

internal sealed class RegisterCustomerValidator : AbstractValidator<RegisterCustomerRequest>
{
    public RegisterCustomerValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new CustomerValidator());
}

internal static class RegisterCustomerDecision
{
    /// <param name="alike">The customers that have its name or code.</param>
    public static IReadOnlyList<object> Decide(RegisterCustomerRequest request, IEnumerable<CustomerState> alike)
    {
        CustomerBook.RefuseDuplicate(request.Details, alike);
        return CustomerBook.Describe(null, request.Details);
    }
}

internal sealed partial class CustomersApi
{
    public override Task<Customer> RegisterCustomer(RegisterCustomerRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            await work.LockRegisterAsync();
            var alike = await work.Session.CustomersLikeAsync(request.Details);
            return work.Write(work.NewCustomer(), RegisterCustomerDecision.Decide(request, alike));
        });
}
