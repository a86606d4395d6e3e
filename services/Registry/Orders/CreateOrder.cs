using Calibration.Contracts.Api;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Orders;

internal sealed class CreateOrderValidator : AbstractValidator<CreateOrderRequest>
{
    public CreateOrderValidator()
    {
        RuleFor(request => request.Details).Required().SetValidator(new OrderDetailsValidator());
        RuleFor(request => request.Details.Client == null ? "" : request.Details.Client.Name)
            .Required()
            .OverridePropertyName("Details.Client.Name")
            .When(request => request.Details is { CustomerId: "" });
        RuleFor(request => request.Items).Required();
        RuleForEach(request => request.Items).SetValidator(new NewOrderItemValidator());
    }
}

internal static class CreateOrderDecision
{
    private const int CreditCodeLength = 18;

    /// <summary>The client as a customer of the register.</summary>
    public static CustomerDetails AsCustomer(OrderClient client) =>
        new()
        {
            Name = client.Name.Trim(),
            Code = client.CreditCode.Trim(),
            Address = client.Address,
            Contacts = { client.Contact?.CalculateSize() > 0 ? [client.Contact] : Array.Empty<Contact>() },
        };

    /// <summary>The customer of that name; null if it is new. A new name with another's code is likelier a slip.</summary>
    /// <param name="alike">The customers that have its name or code.</param>
    public static CustomerState? Named(CustomerDetails client, IReadOnlyList<CustomerState> alike)
    {
        var named = alike.FirstOrDefault(customer => customer.NameKey == Register.Key(client.Name));
        if (named is null && alike is [var other, ..])
        {
            throw Refuse.Exists("details.client.creditCode", "customer_exists", other.Details.Name);
        }

        return named;
    }

    public static OrderReceived Decide(OrderDetails given, CustomerState customer, string number, DateOnly today)
    {
        var (entry, client) = (customer.Details, given.Client ?? new());
        var isCreditCode = entry.Code.Length == CreditCodeLength && entry.Code.All(char.IsAsciiLetterOrDigit);
        var details = new OrderDetails(given)
        {
            CustomerId = customer.Id,
            ReceivedOn = given.ReceivedOn.Or(today.Iso()),
            Client = new()
            {
                Name = entry.Name,
                Address = client.Address.Or(entry.Address),
                CreditCode = client.CreditCode.Or(isCreditCode ? entry.Code : "").Trim(),
                Contact = client.Contact?.CalculateSize() > 0 ? client.Contact : entry.Contacts.FirstOrDefault(),
            },
        };
        CheckDates(details, today);
        return new(number, details);
    }

    public static void CheckDates(OrderDetails details, DateOnly today)
    {
        Register.RefuseFuture(details.ReceivedOn, "details.receivedOn", today);
        if (details.PromisedOn.Day() < details.ReceivedOn.Day())
        {
            throw Refuse.Invalid("details.promisedOn", "order_before_receipt", details.ReceivedOn);
        }
    }
}

internal sealed partial class OrdersApi
{
    public override Task<Order> CreateOrder(CreateOrderRequest request, ServerCallContext context)
    {
        var today = context.Today(journal);
        return journal.WriteAsync(
            context,
            request,
            () => ProceduresAsync(context),
            async (work, procedures) =>
            {
                await work.LockRegisterAsync();
                var customer = await CustomerAsync(work, request.Details);
                var assignee = await AssigneeAsync(work.Session, request.AssigneeId, today);
                var order = work.Start<OrderState>(UnitOfWork.NewId("ord"));
                var numbers = await work.LoadAsync<OrderNumbers>(OrderNumbers.IdOf(today.Year));
                var taken = OrderNumbers.Next(numbers.State, today.Year, order.Id);
                numbers.Append(taken);
                order.Append(CreateOrderDecision.Decide(request.Details, customer, taken.Number, today));
                order.Append(await OrderIntake.ReceiveAsync(work, order.State!, request.Items, procedures, today));
                return await work.SaveAsync(order, AssignOrderItemsDecision.Decide(order.State!, [], assignee), today);
            }
        );
    }

    private static async Task<CustomerState> CustomerAsync(UnitOfWork work, OrderDetails details)
    {
        if (details.CustomerId.Length > 0)
        {
            return await work.Session.RequireAsync<CustomerState>(details.CustomerId, "details.customerId");
        }

        var client = CreateOrderDecision.AsCustomer(details.Client);
        if (CreateOrderDecision.Named(client, await work.Session.CustomersLikeAsync(client)) is { } known)
        {
            return known;
        }

        var added = work.NewCustomer();
        work.Save(added, client);
        return added.State!;
    }

    private Task<KnownProcedures> ProceduresAsync(ServerCallContext context) =>
        KnownProcedures.LoadAsync(journal, context.LabId(), context.Today(journal));
}
